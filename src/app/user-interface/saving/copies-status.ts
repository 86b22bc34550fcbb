import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { combineLatest, distinctUntilChanged, map } from 'rxjs';
import { mayWrite } from '../../core/identity/grant';
import { Workspace } from '../../core/workspace';
import { follow } from '../../widgets/follow';
import { Place } from '../place/place';

/** On how many other devices the whole notebook is known to be. A viewer, who adds nothing to it, is told only of files that are missing here. */
@Component({
  selector: 'tl-copies-status',
  template: '{{ text() }}',
  host: { '[hidden]': '!text()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CopiesStatus {
  readonly notebook = input.required<string>();
  readonly long = input(false);
  private readonly workspace = inject(Workspace);
  private readonly place = inject(Place);
  /** At the start the last page comes before the outline. */
  private readonly outlineRead = computed(() => !!this.place.outline());

  private readonly count = follow<number | null>(() => {
    const { copies, membership } = this.workspace;
    const notebook = this.notebook();
    const shared = (): boolean =>
      mayWrite(membership.roleOf(notebook)) && membership.membersOf(notebook).length > 1;
    return combineLatest([copies.watch(notebook), membership.grants.rows$]).pipe(
      map(([peers]) => (shared() ? peers.filter((peer) => membership.roleOf(notebook, peer)).length : null)),
      distinctUntilChanged(),
    );
  }, null);

  private readonly missing = follow<string[]>(
    () => (this.outlineRead() ? this.workspace.attachments.watchLacking(this.notebook()) : null),
    [],
  );

  protected readonly text = computed(() => {
    const { length } = this.missing();
    const files = length === 1 ? '1 file is' : `${length} files are`;
    if (length)
      return this.long()
        ? `${files} not on this device yet. Files, in the notebook’s menu, says which.`
        : `${files} missing`;
    const count = this.count();
    if (count === null) return '';
    const devices = `${count} other ${count === 1 ? 'device' : 'devices'}`;
    if (!this.long()) return count ? `also on ${devices}` : 'only on this device';
    return count
      ? `All of this notebook is also on ${devices}.`
      : 'No other device has confirmed that it has all of this notebook, so this may be the only whole copy.';
  });
}
