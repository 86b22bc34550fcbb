// Punctuation that prose and code use too. Reading and typing both ask here whether a pair of it is a format.

/** `before` and `after` are the characters outside the pair, or empty. */
export type Fits = (before: string, text: string, after: string) => boolean;

/** Pandoc's rule, which leaves prices alone, and not the variables of `$PATH:$HOME` or `$A$B` either. */
export const isFormula: Fits = (_before, text, after) =>
  !/^\s|\s$|^\d[\d.,]*(?:[-–/]$|\s+[A-Za-z]{2})/.test(text) &&
  !/[\d$]/.test(after) &&
  !(/[A-Za-z_{(]/.test(after) && /[-:;,./=('"[]$|^[A-Z_\d]{2,}$|^\{|^\(|^[A-Za-z_]\w+[\s/.:]/.test(text)) &&
  !(/[A-Z_]/.test(after) && /^[A-Z_]+$/.test(text));

/** `H~2~O` and `x^2^`, but not `3~5~7` or `x^n+y^n`. */
export const isScript: Fits = (_before, text, after) =>
  /^(?=.*[\p{L}\p{N}])[\p{L}\p{N}+−.,()=-]+$/u.test(text) &&
  !/\d/.test(after) &&
  !(/[A-Za-z({]/.test(after) && /[^\p{L}\p{N}]./u.test(text));

/** Not the comparisons of `a==b and c==d`. */
export const isHighlight: Fits = (before, text, after) =>
  /^[^\s=](?:[^]*[^\s=])?$/.test(text) &&
  after !== '=' &&
  !(/[\w)\]]/.test(before) && (/[\w("'-]/.test(after) || /^[\w"'].*(?:[&|;,]| (?:and|or) )/.test(text)));
