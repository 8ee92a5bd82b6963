// Whatever an action throws is shown, and the page goes on. This is loaded before all else.
import { complain, errorOf } from './dom';

addEventListener('unhandledrejection', ({ reason }: { reason: unknown }) =>
  complain([errorOf(reason instanceof Error ? reason.message : String(reason))]),
);
addEventListener('error', ({ error, message }) => {
  if (error) complain([errorOf(message)]);
});
