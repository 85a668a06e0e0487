<script setup lang="ts">
import { EXAMPLES, openExample } from '../gallery/examples';
import { LISTS, NOUNS } from '../project/items';
import { useDocument } from '../stores/document';
import { useFiles } from '../stores/files';
import { useShell } from '../stores/shell';
import { useView } from '../stores/view';
import { useWorkbench } from '../stores/workbench';
import ChoiceDialog from '../ui/ChoiceDialog.vue';
import type { MenuAction } from '../ui/types';
import { useCommands } from './commands';

const commands = useCommands();
const document = useDocument();
const files = useFiles();
const shell = useShell();
const view = useView();

const choices: MenuAction[] = [
  ...commands.names
    .filter((name) => name !== 'commands')
    .map(commands.action)
    .filter(({ disabled }) => !disabled),
  ...LISTS.flatMap((list) =>
    document.current[list].map(({ id, name }) => ({
      label: `Go to the ${NOUNS[list]}: ${name}`,
      run: () => {
        shell.gallery = false;
        view.select({ list, id });
      },
    })),
  ),
  ...useWorkbench().recent.map(({ id, name, detail }) => ({
    label: `Open recent: ${name}`,
    detail,
    run: () => files.openEntry(id),
  })),
  ...EXAMPLES.map((example) => ({ label: `Example: ${example.title}`, run: () => openExample(example) })),
];
</script>

<template>
  <ChoiceDialog title="Commands, items and examples" :choices="choices" @close="shell.dialog = undefined" />
</template>
