import { createElement, useEffect, type ComponentProps, type ComponentType } from 'react';
import { create } from 'zustand';
import type * as LaterCode from './later-code';
import { showError } from './notices';

type Code = typeof LaterCode;

/** Late enough to leave the first paint alone, and sooner than a user's first click. */
const LOAD_AHEAD_AFTER_MS = 700;

const useCode = create<Partial<Code>>(() => ({}));

function load(): void {
  import('./later-code').then((code) => useCode.setState({ ...code }), showError);
}

/** Undefined while it loads. React's own `lazy` would hold it back for 300 ms. With no name, it only loads ahead. */
export function useLater<Name extends keyof Code>(name: Name | undefined): Code[Name] | undefined {
  const found = useCode((code) => name && code[name]);
  const isMissing = name !== undefined && !found;
  useEffect(() => {
    if (isMissing) return load();
    const timer = setTimeout(load, LOAD_AHEAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [isMissing]);
  return found;
}

/** Stands in for a component of the later code, and shows nothing until that is there. */
export function later<Name extends keyof Code>(name: Name): ComponentType<ComponentProps<Code[Name]>> {
  return function Later(props) {
    const Loaded = useLater(name) as ComponentType<typeof props> | undefined;
    return Loaded ? createElement(Loaded as ComponentType, props as object) : null;
  };
}
