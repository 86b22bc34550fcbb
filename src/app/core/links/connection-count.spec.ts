import { countConnection } from './connection-count';

describe('counting connections', () => {
  it('lets a page make more than the 500 that Chromium allows', async () => {
    const connect = async () => {
      for (let count = 0; count < 700; count++) {
        const connection = new RTCPeerConnection();
        countConnection(connection);
        connection.close();
        await new Promise((resolve) => setTimeout(resolve));
      }
    };
    await expectAsync(connect()).toBeResolved();
  });
});
