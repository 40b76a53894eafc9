import {
  createTheme,
  darken,
  DEFAULT_THEME,
  type CSSVariablesResolver,
  type MantineColorsTuple,
} from '@mantine/core';

/** Mantine's own shades of these fall short of a 4.5:1 contrast with white. */
const DEEP = {
  red: '#bf2626',
  orange: '#b43c0b',
  yellow: '#8a5a00',
  green: '#23702f',
  teal: '#07704f',
  blue: '#1864ab',
};

function deepened(name: keyof typeof DEEP): MantineColorsTuple {
  const [a, b, c, d, e, f, g, h] = DEFAULT_THEME.colors[name];
  return [a, b, c, d, e, f, g, h, DEEP[name], darken(DEEP[name], 0.12)];
}

export const theme = createTheme({
  colors: {
    red: deepened('red'),
    orange: deepened('orange'),
    green: deepened('green'),
    teal: deepened('teal'),
  },
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  primaryColor: 'blue',
  primaryShade: { light: 8, dark: 8 },
  autoContrast: true,
  luminanceThreshold: 0.2,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  headings: {
    fontWeight: '650',
    sizes: {
      h1: { fontSize: '1.3rem' },
      h2: { fontSize: '1.05rem' },
      h3: { fontSize: '0.95rem' },
      h4: { fontSize: '0.875rem' },
    },
  },
  components: {
    Card: { defaultProps: { withBorder: true } },
    Badge: { defaultProps: { tt: 'none', fw: 600 } },
    Modal: {
      // The offset keeps a tall dialog clear of Stop all. The margins centre it, and let it use the room below.
      defaultProps: { yOffset: 56, closeButtonProps: { 'aria-label': 'Close' } },
      styles: {
        title: { fontWeight: 650 },
        content: { marginBlock: 'auto', maxHeight: 'calc(100dvh - 64px)' },
      },
    },
    Notification: {
      defaultProps: { withBorder: true },
      styles: {
        description: { color: 'inherit', whiteSpace: 'pre-line', maxHeight: '50vh', overflowY: 'auto' },
      },
    },
    Combobox: { defaultProps: { shadow: 'md' } },
    // Mantine's placeholder is a focusable child that is no menu item, which screen readers stumble on.
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false } },
    Tooltip: { defaultProps: { openDelay: 300, events: { hover: true, focus: true, touch: false } } },
  },
});

const lightShades = Object.entries(DEEP).flatMap(([name, deep]): [string, string][] => [
  [`--mantine-color-${name}-text`, deep],
  [`--mantine-color-${name}-outline`, deep],
  [`--mantine-color-${name}-light-color`, deep],
  [`--mantine-color-${name}-light-hover`, `var(--mantine-color-${name}-0)`],
]);

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    ...Object.fromEntries(lightShades),
    '--mantine-color-dimmed': '#5c636a',
    '--mantine-color-placeholder': '#6c737a',
    '--mantine-color-error': DEEP.red,
    '--app-canvas': '#f6f7f9',
  },
  dark: {
    '--mantine-color-dimmed': '#a8a8a8',
    '--mantine-color-placeholder': '#999999',
    '--mantine-color-error': '#ff8787',
    // Mantine's own is the colour of a card, on which a disabled button then looks like loose text.
    '--mantine-color-disabled': '#3a3a3a',
    '--mantine-color-disabled-color': '#828282',
    '--app-canvas': '#1b1b1b',
  },
});
