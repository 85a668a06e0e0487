import { app, Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';
import { SHORTCUTS, type Command } from '../workbench/contract';
import type { Shell } from '../workbench/shell';
import type { Workbench } from '../workbench/workbench';

const isMac = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };
const CLIPBOARD: Item[] = [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];
const when = (condition: boolean, ...items: Item[]): Item[] => (condition ? items : []);

function recentItems(workbench: Workbench): Item[] {
  const { files } = workbench.recent;
  return [
    // In a label, & marks the access key.
    ...files.map((file) => ({ label: file.replaceAll('&', '&&'), click: () => workbench.offer(file) })),
    ...when(files.length > 0, SEPARATOR),
    { label: 'Clear the List', enabled: files.length > 0, click: () => void workbench.forgetRecent() },
  ];
}

/** Builds the menu bar afresh, as is needed when the recent files change. */
export function installMenu(workbench: Workbench, shell: Shell): void {
  const item = (command: Command, label: string): Item => ({
    id: command,
    label,
    accelerator: SHORTCUTS[command]?.replace('Mod', 'CmdOrCtrl'),
    click: () => (command === 'close' ? void workbench.askToClose() : shell.emit({ type: 'command', command })),
  });
  const file = [
    item('new', '&New Project'),
    item('open', '&Open…'),
    { id: 'recent', label: 'Open &Recent', submenu: recentItems(workbench) },
    item('gallery', '&Examples'),
    SEPARATOR,
    item('save', '&Save'),
    item('save-as', 'Save &As…'),
    SEPARATOR,
    item('import-problem', '&Import a Problem…'),
    item('import-steps', 'Import S&teps…'),
    item('export-figure', 'Export the &Figure…'),
    item('export-report', 'Export a Re&port…'),
    SEPARATOR,
    item('close', '&Close Window'),
    ...when(!isMac, { role: 'quit', accelerator: 'Ctrl+Q' }),
  ];
  const edit = [
    item('undo', '&Undo'),
    item('redo', '&Redo'),
    SEPARATOR,
    ...CLIPBOARD,
    SEPARATOR,
    item('duplicate', '&Duplicate'),
  ];
  const project = [
    item('new-problem', 'New &Problem'),
    item('new-schedule', 'New S&chedule'),
    item('new-study', 'New &Study'),
    SEPARATOR,
    item('run', '&Run the Study'),
    item('run-all', 'Run &All Studies'),
    item('cancel', 'Ca&ncel the Run'),
  ];
  const view: Item[] = [
    item('toggle-theme', '&Light or Dark'),
    SEPARATOR,
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
    ...when(!app.isPackaged, SEPARATOR, { role: 'toggleDevTools' }),
  ];
  const bar: Item[] = [
    ...when(isMac, { role: 'appMenu' }),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&Project', submenu: project },
    { label: '&View', submenu: view },
    ...when(isMac, { role: 'windowMenu' }),
    { label: '&Help', role: 'help', submenu: [item('help', 'Slowfold &Help'), ...when(!isMac, { role: 'about' })] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(bar));
}

/** Electron has no menu for a right click on text unless it is given one. */
export function installContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    if (isEditable || selectionText)
      Menu.buildFromTemplate(isEditable ? CLIPBOARD : [{ role: 'copy' }]).popup({ window });
  });
}
