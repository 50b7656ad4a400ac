/** The look of dialogs, menus and notices. Icons are drawn with CSS, since a page's policy may forbid images. */
export const STYLES = `
:host { all: initial !important; display: contents !important; }
* { box-sizing: border-box; }
dialog, .notice {
  --surface: #fff; --field: #f6f7f9; --line: #d9dce1; --text: #1c1f24; --faint: #626a76; --accent: #1f66e0;
  color-scheme: light dark; color: var(--text); background: var(--surface); border: 1px solid var(--line);
  font: 14px/1.45 system-ui, sans-serif; box-shadow: 0 12px 40px #0004;
}
@media (prefers-color-scheme: dark) {
  dialog, .notice {
    --surface: #26282d; --field: #1c1e22; --line: #43474f; --text: #eceef1; --faint: #a2a9b4; --accent: #2f72e4;
  }
}
dialog { padding: 20px; border-radius: 12px; outline: none; }
dialog::backdrop { background: #0005; }
h1 { margin: 0; font-size: 16px; font-weight: 600; overflow-wrap: anywhere; }
button, input { font: inherit; color: inherit; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
footer { display: flex; flex-wrap: wrap; justify-content: flex-end; gap: 8px; margin-top: 18px; }
footer.stacked { flex-direction: column; }
footer button { min-width: 84px; padding: 6px 14px; border: 1px solid var(--line); border-radius: 7px; background: var(--field); }
footer button.default { border-color: transparent; background: var(--accent); color: #fff; font-weight: 500; }
footer button:enabled:hover { filter: brightness(.95); }
button:disabled { opacity: .45; }

.message { width: 420px; }
.message p { margin: 8px 0 0; max-height: 50vh; overflow: auto; color: var(--faint); white-space: pre-wrap; overflow-wrap: anywhere; }
.message p:empty { display: none; }

.panel[open] { display: flex; flex-direction: column; width: 560px; height: 460px; }
nav { display: flex; flex-wrap: wrap; margin: 8px 0 8px -4px; }
nav button { padding: 2px 4px; border: 0; border-radius: 4px; background: none; color: var(--faint); }
nav button:hover, nav button:last-child { color: var(--text); }
nav button + button::before { content: "›" / ""; margin-right: 8px; color: var(--faint); }
[role=listbox] { flex: 1; padding: 4px; overflow: auto; border: 1px solid var(--line); border-radius: 8px; background: var(--field); }
[role=listbox]:focus-visible, input:focus-visible { outline-offset: -1px; }
[role=listbox] p { margin: 96px 48px 0; color: var(--faint); text-align: center; }
[role=option] {
  position: relative; height: 30px; padding: 0 8px 0 34px; border-radius: 5px; line-height: 30px; overflow: hidden;
  text-overflow: ellipsis; white-space: nowrap; user-select: none; cursor: default; content-visibility: auto;
}
[role=option]::before { content: ""; position: absolute; top: 7px; left: 9px; width: 17px; height: 16px; }
.folder::before { background: #5aa2f0; clip-path: path("M0 3Q0 1 2 1H6L8 3H15Q17 3 17 5V13Q17 15 15 15H2Q0 15 0 13Z"); }
.file::before { background: #a9b1bd; clip-path: path("M2 2Q2 0 4 0H10L15 5V14Q15 16 13 16H4Q2 16 2 14Z"); }
[aria-selected=true] { background: var(--accent); color: #fff; }
[aria-selected=true]::before { background: #fff; }
label { display: flex; align-items: center; gap: 10px; margin-top: 12px; }
input { flex: 1; min-width: 0; padding: 6px 10px; border: 1px solid var(--line); border-radius: 7px; background: var(--field); }

.menu { inset: auto; margin: 0; padding: 0; min-width: 180px; border-radius: 8px; box-shadow: 0 6px 20px #0003; }
.menu::backdrop { background: none; }
[role=menu] { padding: 4px; }
.menu button {
  position: relative; display: block; width: 100%; padding: 4px 26px; border: 0; border-radius: 5px; outline: none;
  background: none; text-align: start; white-space: nowrap;
}
.menu button:focus { background: var(--accent); color: #fff; }
.menu button::before { position: absolute; left: 8px; }
.menu [aria-checked=true]::before { content: "✓" / ""; }
.menu .back::before { content: "‹" / ""; }
.menu [aria-haspopup]::after { content: "›" / ""; position: absolute; right: 10px; }
hr { margin: 4px 8px; border: 0; border-top: 1px solid var(--line); }

.notice {
  position: fixed; z-index: 2147483647; bottom: 20px; left: 50%; translate: -50%; padding: 8px 18px;
  border-radius: 20px; box-shadow: 0 4px 16px #0003; pointer-events: none;
  width: max-content; max-width: min(640px, 100vw - 40px); text-align: center;
}
.notice[role=alert] { border-color: transparent; background: #b3261e; color: #fff; }
`;
