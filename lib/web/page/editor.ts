// The editor: CodeMirror, with messages at their lines, breakpoints in the margin, and a mark on
// the line at which the machine stands. Its colours know no dialect, and only guide the eye.
import { defaultKeymap, history, historyKeymap, insertTab } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Line, RangeSet, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  gutter,
  GutterMarker,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { make, part } from './dom';
import type { Message } from './protocol';

const colours = [
  StreamLanguage.define({
    token(stream) {
      if (stream.match(/;.*/)) return 'comment';
      if (stream.match(/"[^"]*"|'[^']*'/)) return 'string';
      if (stream.match(/\$[\da-f]+|[%@]?\d\w*/i)) return 'number';
      if (stream.match(/\.[a-z]+/i)) return 'keyword';
      if (stream.sol() && stream.match(/\w+/)) return 'labelName';
      if (!stream.match(/\w+/)) stream.next();
      return null;
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define(
      (['comment', 'string', 'number', 'keyword', 'labelName'] as const).map((name) => ({
        tag: tags[name],
        class: `code-${name}`,
      })),
    ),
  ),
];

const dot = new (class extends GutterMarker {
  override toDOM = (): Node => make('span', 'breakpoint');
})();

const setDots = StateEffect.define<RangeSet<GutterMarker>>();
const dots = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setDots))?.value ?? old.map(changes),
});

const setHere = StateEffect.define<DecorationSet>();
const here = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setHere))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

const view = new EditorView({ parent: part('editor') });

export const editorEvents = {
  edit: (text: string): unknown => text,
  toggleBreakpoint: (line: number): unknown => line,
};

function toggleAt(position: number): boolean {
  editorEvents.toggleBreakpoint(view.state.doc.lineAt(position).number);
  return true;
}

const margin = { mousedown: (_: EditorView, line: { from: number }) => toggleAt(line.from) };

// Tab types a tab, as columns of source need; Escape and then Tab leaves the editor.
const extensions = [
  colours,
  dots,
  here,
  history(),
  gutter({ class: 'margin', markers: ({ state }) => state.field(dots), domEventHandlers: margin }),
  lineNumbers({ domEventHandlers: margin }),
  keymap.of([
    { key: 'F9', run: () => toggleAt(view.state.selection.main.head) },
    { key: 'Tab', run: insertTab },
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
  ]),
  EditorState.tabSize.of(8),
  EditorView.darkTheme.of(true),
  EditorView.contentAttributes.of({ 'aria-label': 'Text of the file' }),
  EditorView.updateListener.of((update) => {
    if (update.docChanged) editorEvents.edit(update.state.doc.toString());
  }),
];

// Each file keeps its undoing and its breakpoints while others are shown.
const shelved = new Map<string, EditorState>();
let shown = '';

// A file that is not text is shown as its `description`, which cannot be changed.
export function showText(name: string, text: string | undefined, description = ''): void {
  shelved.set(shown, view.state);
  shown = name;
  const old = shelved.get(name);
  const lines = (each: string): string => each.replace(/\n$/, '');
  view.setState(
    old && text !== undefined && lines(old.doc.toString()) === lines(text)
      ? old
      : EditorState.create({
          doc: text ?? description,
          extensions:
            text === undefined
              ? [dots, here, EditorState.readOnly.of(true), EditorView.lineWrapping]
              : extensions,
        }),
  );
}

function lineAt(number: number): Line {
  return view.state.doc.line(Math.max(1, Math.min(number, view.state.doc.lines)));
}

export function breakpointsIn(name: string): number[] {
  const state = name === shown ? view.state : shelved.get(name);
  const lines = new Set<number>();
  state?.field(dots).between(0, state.doc.length, (at) => {
    lines.add(state.doc.lineAt(at).number);
  });
  return [...lines];
}

export function showBreakpoints(lines: number[]): void {
  const ranges = lines.map((line) => dot.range(lineAt(line).from));
  view.dispatch({ effects: setDots.of(RangeSet.of(ranges, true)) });
}

// Line 0 is for none.
export function showHere(line: number): void {
  const { from } = lineAt(line);
  const marks = line ? [Decoration.line({ class: 'here' }).range(from)] : [];
  view.dispatch({ effects: setHere.of(Decoration.set(marks)) });
  // Only the editor scrolls, since on a phone the debugger's buttons are far below it.
  const { top, bottom } = view.lineBlockAt(from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (line && (top < scrollTop || bottom + 20 > scrollTop + clientHeight))
    view.scrollDOM.scrollTop = top - clientHeight / 2;
}

function rangeOf({ line = 1, column = 0, length = 0 }: Message): { from: number; to: number } {
  const { from, to } = lineAt(line);
  const start = column ? Math.min(from + column - 1, to) : from;
  return { from: start, to: column && length ? Math.min(start + length, to) : to };
}

export function markMessages(messages: Message[]): void {
  const marks = messages.flatMap(({ severity, ...message }): Diagnostic[] =>
    message.file === shown && message.line && (severity === 'error' || severity === 'warning')
      ? [{ ...rangeOf({ severity, ...message }), severity, message: message.text }]
      : [],
  );
  view.dispatch(setDiagnostics(view.state, marks));
}

export function goTo(message: Message): void {
  view.dispatch({ selection: { anchor: rangeOf(message).from }, scrollIntoView: true });
  view.focus();
}
