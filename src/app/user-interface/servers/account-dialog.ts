import { ChangeDetectionStrategy, Component, inject, resource, signal } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose, MatDialogRef } from '@angular/material/dialog';
import { messageOf } from '../../core/bus/bus';
import { AccountApi } from '../../core/servers/account-api';
import type { Account, ServerEntry } from '../../core/servers/servers';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { CopyField } from '../sharing/copy-field';
import { deviceLabel } from './device-label';

export type Errand = 'Sign in' | 'Sign up' | 'Recover' | 'Change password' | 'Delete account';

@Component({
  selector: 'tl-account-dialog',
  imports: [CopyField, DialogFrame, MatDialogClose],
  templateUrl: './account-dialog.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AccountDialog {
  private readonly bus = inject(Workspace).bus;
  private readonly dialog = inject(MatDialogRef);
  private readonly data = inject<{ entry: ServerEntry; errand: Errand }>(MAT_DIALOG_DATA);
  private readonly api = new AccountApi(this.data.entry.address, this.data.entry.account?.token);
  protected readonly signedIn = this.data.entry.account?.name;
  protected readonly errand = signal(this.data.errand);
  protected readonly about = resource({ loader: () => this.api.about() });
  protected readonly busy = signal(false);
  protected readonly error = signal('');
  protected readonly recoveryCode = signal('');

  protected async submit(form: HTMLFormElement): Promise<void> {
    const fields = new FormData(form);
    this.error.set('');
    this.busy.set((this.dialog.disableClose = true));
    try {
      const { account, recoveryCode = '' } = await this.perform((name) => String(fields.get(name) ?? ''));
      const { address, identity } = this.data.entry;
      // After a server has lost an account, its successor keeps the same notebooks. Another existing account has its own.
      const others = account && account.id !== identity && this.errand() !== 'Sign up';
      this.bus.dispatch({
        type: 'server.change',
        address,
        values: {
          account,
          identity: account?.id ?? identity,
          ...((others || !account) && { kept: [], wishes: {} }),
        },
      });
      this.recoveryCode.set(recoveryCode);
      if (!recoveryCode) this.dialog.close();
    } catch (error) {
      // Shown under the fields, which keep what was typed.
      this.error.set(messageOf(error));
    }
    this.busy.set(false);
    this.dialog.disableClose = !!this.recoveryCode();
  }

  private async perform(
    field: (name: string) => string,
  ): Promise<{ account: Account | null; recoveryCode?: string }> {
    const [{ api }, name, label] = [this, this.signedIn ?? field('name'), deviceLabel()];
    switch (this.errand()) {
      case 'Sign in':
        return { account: await api.signIn(name, field('password'), label) };
      case 'Sign up':
        return api.signUp(name, field('new'), field('invitation'), label);
      case 'Recover':
        return api.renew(name, 'recovery', field('code'), field('new'), label);
      case 'Change password':
        return api.renew(name, 'password', field('password'), field('new'), label);
      case 'Delete account':
        return api.deleteAccount(name, field('password')).then(() => ({ account: null }));
    }
  }
}
