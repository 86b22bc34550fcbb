/** A note with every kind of node and mark, spelled as we write it. */
export const EVERYTHING = `---
title: Everything
tags: [a, b]
---

# Heading

Underlined
----------

Plain, **bold**, _italic_, ~~struck~~, <u>underlined</u>, ==bright==, H~2~O, x^2^ and \`code\`.
A soft break, then a hard one\\
with $e^{i\\pi}$, a note[^1], a #tag, [[Page#Part|alias]] and ![[Other]].

[Inline](https://example.com/ "Title"), [defined][site], <https://example.com/a>, www.example.com and ![alt|200](pic.png).

{++Added++} {--removed--} {~~old~>new~~} {==marked==}{>>why?<<} %%hidden%% <kbd>HTML</kbd> <var>x</var>

<span style="color: red">Red</span>^[An aside]

| list                |
| ------------------- |
| <ul><li>a</li></ul> |

* one
  1. inner
  2. more
* two

- [ ] open
- [x] done

> quoted

> [!warning]- Careful
> Folded text.

| Left | Right |
| :--- | ----: |
| a    | b     |

\`\`\`ts
const answer = 42;
\`\`\`

\`\`\`mermaid
graph LR; A-->B
\`\`\`

$$
\\sum_{n=1}^\\infty \\frac{1}{n^2}
$$

%%
A comment

in two parts
%%

<!-- another -->

<script>alert(1)</script>

***

[site]: https://example.com/site

*[HTML]: Hypertext Markup Language

[^1]: The footnote.
`;
