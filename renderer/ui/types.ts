import type { Component } from 'vue';

export interface Option<Value extends string | number = string> {
  readonly value: Value;
  readonly label: string;
  readonly group?: string;
}

export interface Tab<Value extends string = string> {
  readonly value: Value;
  readonly label: string;
  readonly badge?: string | number;
}

export interface MenuAction {
  readonly label: string;
  /** A second, quieter line. */
  readonly detail?: string;
  readonly icon?: Component;
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly run: () => unknown;
}

export type MenuItem = MenuAction | 'separator';
