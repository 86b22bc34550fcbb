import type { JoinFailure } from '../../core/peers/state/network-state';

export const JOIN_FAILURES: Readonly<Record<JoinFailure, string>> = {
  signalling:
    'The signalling server cannot be reached. Check your internet connection, or the server’s address in Settings.',
  unreachable:
    'Nobody with this peer ID is online. They need to have Twinleaf open, to have pressed Share, and to use the same signalling server.',
  'no-route':
    'They are online, but no route to their device was found. A firewall may be in the way; a TURN server in Settings gets round it.',
  impostor: 'The device that answered could not prove that it owns this peer ID, so nothing was sent to it.',
  version: 'They use a version of Twinleaf that cannot talk to this one. Both of you should update.',
  declined: 'They declined your request.',
  'not-offered': 'They are not sharing that notebook now. Ask them to open it and press Share.',
  expired: 'This invitation has expired or was withdrawn. Ask for a new link.',
  used: 'This invitation worked only once, and has been used. Ask for a new link.',
  busy: 'Too many people are asking them at once. Try again in a moment.',
  dropped: 'The connection broke before they answered. Try again.',
};
