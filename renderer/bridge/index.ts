import type { Bridge } from '../../main/workbench/contract';
import { protectKeys, restoreKeys } from '../../solver/project/file/keys';
import { browserBridge } from './browser';

function desktopBridge(preload: Bridge): Bridge {
  return {
    request: async (name, ...payload) => restoreKeys(await preload.request(name, ...protectKeys(payload))),
    subscribe: (listener) => preload.subscribe(listener),
  };
}

let bridge: Bridge | undefined;

/** The way to the workbench: the preload's bridge in Electron, and loopback in a browser. */
export function connect(): Bridge {
  const { slowfold } = window as { slowfold?: Bridge };
  return (bridge ??= slowfold ? desktopBridge(slowfold) : browserBridge());
}
