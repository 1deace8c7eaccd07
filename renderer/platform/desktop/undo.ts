/** The XML editor has its own undo history, which the browser's commands do not reach, so it is tried first. */
export function undoOrRedo(command: 'undo' | 'redo'): void {
  const inputType = command === 'undo' ? 'historyUndo' : 'historyRedo';
  const event = new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true });
  document.activeElement?.dispatchEvent(event);
  if (!event.defaultPrevented) document.execCommand(command);
}
