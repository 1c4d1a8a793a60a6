---@type ReferenceArea
return {
  title = "Printing",
  entries = {
    {
      name = "Format",
      params = { { "x", "Expression" }, { "options?", "table" } },
      returns = "string",
      text = [[
Readable Unicode. With no options it is `tostring(x)`.

- `Width`: lines break to fit this many columns.
- `MaxTerms`: later terms are left out, and the number of all terms is given.
- `Derivatives`: `"prefix"` (the default) or `"postfix"`. A connection with no postfix symbol stays
  in front.
- `Colour`: perturbative orders are blue.
- `Names`: words to write in place of values, as in `{ f = 1 - 2 * m / r }`.
- `Grouping = false`: a value is one factored fraction, not a sum over its unknown functions.
- `Arguments = true`: functions keep their arguments, even if those never change.
- `Boxes = false`: there is no □ or ∇².
- `Plain = true`: the last three together.

A derivative acts only on the tensor or function that follows it. A metric with no indices is its
determinant. `PrintAs` replaces a name, and a Greek name such as `phi` prints as its letter. A
curvature tensor carries its connection, as in `R[ND]`, unless that is the first metric's and no
other tensor has the same letter. Dummies take the manifold's unused index names, then numbered
ones. A dot is a derivative by `t`, and a prime is one by `eta` or `r`. `docs/printing.md` has the
rules in full.]],
      example = [[
print(3 / 2 * kappa * CD(-a)(CD(-b)(h(LI(1), c, d)))) --> 3/2 κ ∇_a∇_b h₁^cd
print(Format(CD(-a)(CD(-b)(A(-c))), { Derivatives = "postfix" })) --> A_c;b;a
print(Format(v(a) + w(a) + xi(LI(1), a), { MaxTerms = 2 })) --> v^a + w^a + … (3 terms)]],
    },
    {
      name = "InputForm",
      params = { { "x", "Expression" } },
      returns = "string",
      text = [[
xAct's syntax on one line, which `Parse` reads back. It uses names, never `PrintAs`. A contraction
under a power, root, denominator or function is wrapped in `Scalar[]`. Dummies beyond the
manifold's names are written `e$1`, `e$2` and so on. An underscore in a name, which Mathematica
would read as a pattern, is written `$`. Names that Mathematica reserves, such as `N`, are not
changed.]],
      example = [=[
print(InputForm(3 / 4 * CD(-a)(h(LI(1), b, c)))) --> 3*CD[-a][h[LI[1],b,c]]/4
print(InputForm(Sqrt(-Detg()) / kappa)) --> Sqrt[-Detg[]]/kappa]=],
    },
    {
      name = "SetPrinting",
      params = { { "options?", "table" } },
      returns = "table?",
      text = [[
Sets the options with which the session prints, in place of any that were set before. They are those
of `Format` and `TeXForm`, but for `Width` and `MaxTerms`. `print`, `tostring` and the shell follow
them too, and `InputForm` does not. With no argument it returns a copy of them.]],
      example = [[
SetPrinting { Boxes = false }
print(CD(-a)(CD(a)(phi()))) --> ∇_a∇^a φ
SetPrinting {}
print(CD(-a)(CD(a)(phi()))) --> □φ]],
    },
    {
      name = "TeXForm",
      params = { { "x", "Expression" }, { "options?", "table" } },
      returns = "string",
      text = [[
LaTeX for math mode, with staggered indices. It needs the package `amsmath`, and `color` for
`Colour`. The options are those of `Format`, and `AMSSymbols = true`, which writes □ as `\Box`.

A result that is too wide for a page is broken into the lines of an `array`, which may stand in any
formula. With `Width = false` or `Plain = true` it stays on one line. With a number for `Width` the
result is lines for an `align` environment; 60 fits a standard `article`.

A name or `PrintAs` is typeset, never obeyed: a backslash prints as a backslash. Greek letters and
combining accents become commands, and final digits or what follows an underscore a subscript.
Other characters beyond ASCII go into `\text`, and need a font that has them.]],
      example = [[
print(TeXForm(kappa / 2 * RiemannCD(-a, -b, -c, d))) --> \frac{1}{2}\,\kappa\,R_{abc}{}^{d}
print(TeXForm(v(a) + w(a), { Width = 3 }))
--> {}& v^{a} \\
--> & + w^{a}]],
    },
  },
}
