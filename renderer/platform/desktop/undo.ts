/** The XML editor keeps a history of its own, of which the browser's commands know nothing. So it is asked first. */
export function undoOrRedo(command: 'undo' | 'redo'): void {
  const inputType = command === 'undo' ? 'historyUndo' : 'historyRedo';
  const event = new InputEvent('beforeinput', { inputType, bubbles: true, cancelable: true });
  document.activeElement?.dispatchEvent(event);
  if (!event.defaultPrevented) document.execCommand(command);
}
