return {
  title = "Vertices and propagators",
  entries = {
    {
      name = "Vertex",
      params = { { "L", "Expression" }, { "legs", "table[]" }, { "options?", "table" } },
      returns = "Expression",
      text = [[
The derivative of ∫L by the field of each leg in turn, on flat space and with the fields then set
to zero. A leg is `{ field, momentum }`, and each ∇ on that field becomes i times its momentum,
which is the symbol of a vector or a sum such as `-v(a) - w(a)`. There is no overall i, and
momentum is not taken to be conserved. The free indices are the opposites of those written. A tensor
that has a named perturbation is a background, and stays; the option `Background` lists others.]],
      example = [[
local L = -CD(a)(phi()) * CD(-a)(phi()) / 2 - kappa * phi() ^ 4
print(Vertex(L, { { phi(), v }, { phi(), w } }) == v(a) * w(-a)) --> true]],
    },
    {
      name = "Propagator",
      params = {
        { "L", "Expression" },
        { "fields", "Expression[]" },
        { "p", "Tensor|Expression" },
        { "options?", "table" },
      },
      returns = "Expression",
      text = [[
The entry for two fields in the inverse of the two-leg `Vertex`, whose legs have the momenta `p` and
`-p`. It has their indices as written, and Feynman's propagator is i times it. All the
fields that mix with them are taken into account. It is an error if a gauge symmetry is left. The
options are those of `Vertex`.]],
      example = [[
local L = -CD(a)(phi()) * CD(-a)(phi()) / 2 - kappa * phi() ^ 2 / 2
print(Propagator(L, { phi(), phi() }, v) == -1 / (v(a) * v(-a) + kappa)) --> true]],
    },
  },
}
