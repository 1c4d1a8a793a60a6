---@type ReferenceArea
return {
  title = "C and Fortran",
  entries = {
    {
      name = "CForm",
      params = { { "x", "Expression" } },
      returns = "string",
      text = [[
A value with no indices, as one formula of C in double precision. An unknown function is written as
a call, and its n-th derivative as a call of `V_dn`. A name that is reserved or not ASCII is
changed, and in the same way in every formula of the session.]],
      example = [[
print(CForm(kappa * phi() ^ 3 / 2)) --> kappa*pow(phi, 3)/2.0
print(CForm(Derivative(1)(V)(Sqrt(psi())))) --> V_d1(sqrt(psi))]],
    },
    {
      name = "FortranForm",
      params = { { "x", "Expression" } },
      returns = "string",
      text = [[
The same as `CForm`, in free-form Fortran. A long formula is continued with `&` over lines of up to
100 columns. Of two names that differ only in case, the one defined later gets a number.]],
      example = [[
print(FortranForm(kappa * phi() ^ 3 / 2)) --> kappa*phi**3/2.0d0]],
    },
    {
      name = "GenerateCode",
      params = { { "x", "Expression|table" }, { "options?", "table" } },
      returns = "string",
      text = [[
A complete C or Fortran function for an expression or a nested table of them, with common
subexpressions shared. The options may stand in one table with the value: `GenerateCode { x, Name =
"f" }`. Each constant, coordinate, unknown function and tensor, and each derivative of one, is an
argument; tensors are arrays, and contractions are loops. A comment says what each argument is. A
scalar is returned, and any other result is written to a last argument.

- `Name`: of the function; `"evaluate"` by default.
- `Language`: `"C"` (the default) or `"Fortran"`.
- `Arguments`: a list that fixes the arguments, their order and the positions of their indices.
  `{ x, "name" }` in it names one. It may hold more than the code needs, but not less.
- `Indices`: the order of the free indices in the result; by default that of their definition.
- `Dimension`: the number for a symbolic dimension, or a table such as `{ M = 4, N = 2 }`.
- `Functions`: your own routines for unknown functions, which are then called and are no arguments.
  With `{ V = "v" }`, derivative n is `v(n, x)`. With `{ V = { "v", "dv" } }`, V′ is `dv(x)`.
- `Module`: in Fortran, the module that holds those routines. Otherwise they are external.
- `Split`: a long function is written as parts of about this many operations, which compile much
  faster; 500 by default. With `false` it is one piece.]],
      example = [[
local code = GenerateCode { S(-a, -b) * v(b), Name = "f", Arguments = { S, { v(a), "x" } } }
print(code:match("void.-%)")) --> void f(const double S[4][4], const double x[4], double out[4])]],
    },
  },
}
