export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --card: #f5f6f8; --ink: #1b1f24; --dim: #59626d; --line: #d5d9df; --good: #17663a; --bad: #a8371c; --link: #0b57b8 }
@media (prefers-color-scheme: dark) {
  :root { --page: #111418; --card: #1b2027; --ink: #e6e9ed; --dim: #9aa4b0; --line: #343c47; --good: #63cf8f; --bad: #ff9a7d; --link: #7db7ff }
}
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 62rem; padding: 1.5rem 1rem 3rem; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.6rem } h2 { margin: 2rem 0 .6rem; font-size: 1.15rem } h3, p { margin: .2rem 0 } h3 { font-size: 1rem }
a { color: var(--link) } code { font: .87em ui-monospace, monospace } .dim { color: var(--dim) }
.cards { display: grid; gap: .75rem; grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); margin-top: .8rem }
.card { background: var(--card); border-radius: .5rem; padding: .8rem 1rem } .card:target { outline: 2px solid var(--link) }
.figure { font-size: 1.9rem; font-weight: 650; line-height: 1.2 }
summary { cursor: pointer; padding: .3rem 0 } ul { list-style: none; margin: .3rem 0; padding: 0 }
li { padding: .3rem 0; border-top: 1px solid var(--line) }
.row { display: flex; gap: .1rem .7rem } .row > :first-child { flex: none; width: 7.2rem }
.enforced, .heeded, .declined { color: var(--good) } .ignored, .overridden, .approved, .stale { color: var(--bad) } .open, .guidance, .unknown { color: var(--dim) }
svg { display: block; width: 100%; height: 3.2rem; margin: .4rem 0 } rect { fill: currentColor } rect.unknown { opacity: .4 } line { stroke: var(--line) }
@media (max-width: 34rem) { .row { flex-direction: column } }
`;
