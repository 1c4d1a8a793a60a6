local expression = { "x", "Expression" }
local with_connection = { expression, { "connection?", "Connection" } }
local with_change = { expression, { "from?", "Connection" }, { "to?", "Connection" } }
local with_indices = { expression, { "indices?", "Index[]" } }

return {
  title = "Rewriting",
  entries = {
    {
      name = "RicciToEinstein",
      params = with_connection,
      returns = "Expression",
      text = [[
Replaces R_ab by G_ab + g_ab R/2. Like every rewriting command, it acts at any depth: under
derivatives and perturbations, and inside functions, powers and the vectors of Lie derivatives.
Given a connection, it replaces only the tensors of that one.]],
      example = [[print(RicciToEinstein(RicciCD(-a, -b))) --> G_ab + 1/2 R g_ab]],
    },
    {
      name = "EinsteinToRicci",
      params = with_connection,
      returns = "Expression",
      text = [[Replaces G_ab by R_ab − g_ab R/2.]],
      example = [[print(EinsteinToRicci(EinsteinCD(-a, -b))) --> R_ab - 1/2 R g_ab]],
    },
    {
      name = "WeylToRiemann",
      params = with_connection,
      returns = "Expression",
      text = [[
Writes the Weyl tensor in terms of the Riemann tensor and its traces. If one product would multiply
out to over 10,000 terms, the result is contracted and made canonical on the way. That holds for the
other curvature tensors that are replaced by their definitions too.]],
      example = [[
local square = WeylToRiemann(WeylCD(a, b, c, d) * WeylCD(-a, -b, -c, -d))
print(square:ContractMetric():ToCanonical()) --> 1/3 R² - 2 R^ab R_ab + R^abcd R_abcd]],
    },
    {
      name = "RiemannToWeyl",
      params = with_connection,
      returns = "Expression",
      text = [[
Splits the Riemann tensor of a metric into the Weyl tensor and traces. Only the Ricci tensor and
scalar remain in three dimensions, and only the scalar in two.]],
      example = [[print(#RiemannToWeyl(RiemannCD(-a, -b, -c, -d))) --> 7]],
    },
    {
      name = "SchoutenToRicci",
      params = with_connection,
      returns = "Expression",
      text = [[Replaces P_ab by (R_ab − g_ab R/(2N − 2))/(N − 2), in dimension N.]],
      example = [[print(SchoutenToRicci(SchoutenCD(-a, -b))) --> 1/2 R_ab - 1/12 R g_ab]],
    },
    {
      name = "TFRicciToRicci",
      params = with_connection,
      returns = "Expression",
      text = [[Replaces the trace-free Ricci tensor by R_ab − g_ab R/N, in dimension N.]],
      example = [[print(TFRicciToRicci(TFRicciCD(-a, -b))) --> R_ab - 1/4 R g_ab]],
    },
    {
      name = "KretschmannToRiemann",
      params = with_connection,
      returns = "Expression",
      text = [[Replaces the Kretschmann scalar by R_abcd R^abcd.]],
      example = [[print(KretschmannToRiemann(KretschmannCD())) --> R^abcd R_abcd]],
    },
    {
      name = "TorsionToChristoffel",
      params = with_connection,
      returns = "Expression",
      text = [[Replaces T^a_bc by Γ^a_bc − Γ^a_cb.]],
      example = [[print(TorsionToChristoffel(TorsionTD(a, -b, -c))) --> Γ[TD]^a_bc - Γ[TD]^a_cb]],
    },
    {
      name = "RiemannToChristoffel",
      params = with_connection,
      returns = "Expression",
      text = [[
Writes the Riemann tensor, its traces and every tensor that is built from them in terms of
Christoffel symbols and their partial derivatives.]],
      example = [[print(#RiemannToChristoffel(RiemannCD(-a, -b, -c, d))) --> 4]],
    },
    {
      name = "ChristoffelToMetric",
      params = with_connection,
      returns = "Expression",
      text = [[Writes the Christoffel symbols of a metric in terms of its partial derivatives.]],
      example = [[
local lowered = ChristoffelCD(-a, -b, -c)
print(ChristoffelToMetric(lowered)) --> 1/2 ∂_c g_ba - 1/2 ∂_a g_bc + 1/2 ∂_b g_ca]],
    },
    {
      name = "LieDToCovD",
      params = with_connection,
      returns = "Expression",
      text = [[
Writes Lie derivatives in terms of a connection, or of `PD` if none is given, with the terms for
torsion and for a density's weight.]],
      example = [[print(LieDToCovD(LieD(v(a))(A(-b)), CD)) --> A_a ∇_b v^a + v^a ∇_a A_b]],
    },
    {
      name = "ChangeCovD",
      params = with_change,
      returns = "Expression",
      text = [[
Writes the derivatives `from` in terms of the derivatives `to` and the difference of their
Christoffel symbols. Either may be `PD`, and `to` is by default. With neither, every covariant
derivative becomes `PD`. A derivative acts on a Christoffel symbol as on the tensor by which its
connection differs from `PD`.]],
      example = [[print(ChangeCovD(CD(-a)(v(b)), CD)) --> ∂_a v^b + Γ^b_ac v^c]],
    },
    {
      name = "ChangeCurvature",
      params = with_change,
      returns = "Expression",
      text = [[
Writes the curvature tensors of `from` in terms of those of `to`, its torsion, and the difference of
their Christoffel symbols. The defaults are those of `ChangeCovD`.]],
      example = [[
local changed = ChangeCurvature(RicciND(-a, -b), ND, CD)
print(Verify(changed, RicciND(-a, -b))) --> true]],
    },
    {
      name = "Symmetrize",
      params = with_indices,
      returns = "Expression",
      text = [[
The average of `x` over all permutations of some free indices, or of all of them, in canonical form.
List each index in the position that it has in `x`. An upper and a lower index are exchanged with
the metric, and then the result is contracted too. The work grows with the size of the result, not
with the number of permutations.]],
      example = [[print(Symmetrize(v(a) * w(b), { a, b })) --> 1/2 v^a w^b + 1/2 v^b w^a]],
    },
    {
      name = "Antisymmetrize",
      params = with_indices,
      returns = "Expression",
      text = [[The same as `Symmetrize`, with the sign of each permutation.]],
      example = [[print(Antisymmetrize(CD(-a)(A(-b)))) --> -1/2 ∇_b A_a + 1/2 ∇_a A_b]],
    },
  },
}
