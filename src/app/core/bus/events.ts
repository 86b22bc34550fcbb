// The bus knows no feature. Each adds its own events, beside their types:
//
//   declare module '../bus/events' {
//     interface Actions { chat: ChatAction }
//   }

export type Origin =
  | { readonly kind: 'local' }
  | { readonly kind: 'tab' | 'import' }
  | { readonly kind: 'peer'; readonly peer: string };

export const LOCAL: Origin = { kind: 'local' };

/** Something that the user should be told went wrong. */
export interface Problem {
  readonly type: 'problem';
  readonly message: string;
}

/** What a user does, by feature. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- The features fill it.
export interface Actions {}

/** What has happened, by feature. */
export interface Facts {
  bus: Problem;
}

export type Action = Actions[keyof Actions];
export type BusEvent = Action | Facts[keyof Facts];
export type EventOf<Type extends BusEvent['type']> = Extract<BusEvent, { readonly type: Type }>;
