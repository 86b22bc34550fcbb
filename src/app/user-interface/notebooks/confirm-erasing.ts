import type { Dialogs } from '../../widgets/dialogs';
import { ReportDialog, type Outcome } from '../interchange/report-dialog';

/** `summary` says what goes, and what remains where. */
export async function confirmErasing(dialogs: Dialogs, name: string, summary: string): Promise<boolean> {
  const outcome: Outcome = {
    heading: `Delete “${name}” forever?`,
    summary,
    answers: ['Delete forever', 'Keep it'],
  };
  return (
    (await dialogs.open(ReportDialog, outcome, { width: '520px', autoFocus: 'dialog' })) === 'Delete forever'
  );
}
