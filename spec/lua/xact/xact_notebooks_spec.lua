-- Notebooks as xPert's and xTras's users write them. Each line that prints must print True.
local lu = require("luaunit")
local luapert = require("luapert")
local script = require("luapert.xact.script")

local OPENING = [=[
<<xAct`xTras`
DefConstantSymbol[{dim, m, kappa, K}]
DefManifold[M, dim, IndexRange[a, f]]
DefMetric[-1, g[-a, -b], CD, {";", "\[Del]"}, PrintAs -> "g"]
DefMetricPerturbation[g, h, \[Epsilon]]
DefTensor[{phi[], X[], A[-a], xi[a]}, M]
DefTensor[F[-a, -b], M, Antisymmetric[{-a, -b}]]
DefTensor[H[-a, -b], M, Symmetric[{-a, -b}]]
DefTensorPerturbation[dphi[LI[order]], phi[], M]
DefTensorPerturbation[dA[LI[order], -a], A[-a], M]
DefScalarFunction[{V, P}]
org[x_] := x // ContractMetric // ToCanonical
box[x_] := CD[-f]@CD[f]@x
]=]

local function assert_true_lines(count, text)
  local lines = {}
  script.run(luapert.session(), OPENING .. text, "notebook.wl", function(line)
    table.insert(lines, line)
  end)
  lu.assertEquals(table.concat(lines, " "), ("True"):rep(count, " "))
end

local tests = {}

function tests.test_bundles_parameters_and_a_second_metric()
  assert_true_lines(
    4,
    [=[
DefVBundle[Inner, M, 3, {p, q, r}]
DefMetric[1, k[-p, -q]]
DefCovD[DA[-a], Inner, {"|", "D"}, ExtendedFrom -> CD]
DefParameter[tau]
DefMetric[-1, g2[-a, -b], CD2, OtherDependencies -> {tau}]
DefTensor[chi[p], {M, tau}]
commutator = DA[-a]@DA[-b]@chi[-p] - DA[-b]@DA[-a]@chi[-p];
FullSimplification[commutator] == FRiemannDA[-a, -b, -p, q] chi[-q]
ParamD[tau][chi[p] chi[-p]] == 2 chi[p] ParamD[tau][chi[-p]]
Invg2[a, b] g2[-b, -c] == delta[a, -c]
ParamD[tau][Detg2[]] == Detg2[] Invg2[a, b] ParamD[tau][g2[-a, -b]]
]=]
  )
end

function tests.test_a_name_is_free_again_after_it_is_undefined()
  assert_true_lines(
    1,
    [=[
DefTensor[twice[a], M]
twice[a];
UndefTensor[twice]
DefTensor[twice[a, b], M, Antisymmetric[{a, b}]]
ToCanonical[twice[a, b] + twice[b, a]] == 0
]=]
  )
end

function tests.test_an_action_is_varied_by_its_perturbation()
  assert_true_lines(
    4,
    [=[
strength = MakeRule[{F[-a, -b], CD[-a]@A[-b] - CD[-b]@A[-a]},
  MetricOn -> All, ContractMetrics -> True];
matter = -CD[-a]@phi[] CD[a]@phi[]/2 - V[phi[]] - F[-a, -b] F[a, b]/4;
L = Sqrt[-Detg[]] (RicciScalarCD[]/(2 kappa) + matter) /. strength;
dL = ToCanonical@ContractMetric@ExpandPerturbation@Perturbation@L;
vary[field_] := VarD[field, CD][dL]/Sqrt[-Detg[]] /. delta[-LI[1], LI[1]] -> 1 //
  SeparateMetric[g] // org

stress = CD[-a]@phi[] CD[-b]@phi[] + F[-a, c] F[-b, -c] + g[-a, -b] matter /. strength;
-2 vary[h[LI[1], a, b]] == EinsteinToRicci[EinsteinCD[-a, -b]]/kappa - stress
vary[dA[LI[1], -a]] == (CD[-b]@F[b, a] /. strength)
vary[dphi[LI[1]]] == box[phi[]] - V'[phi[]]
(vary[dphi[LI[1]]] /. V -> (m^2 #^2/2 &)) == box[phi[]] - m^2 phi[]
]=]
  )
end

function tests.test_fierz_pauli_from_the_second_order_and_from_an_ansatz()
  assert_true_lines(
    3,
    [=[
second = Perturbation[Sqrt[-Detg[]] RicciScalarCD[], 2]/2 // ExpandPerturbation // org;
flat = {RiemannCD[__] -> 0, RicciCD -> Zero, RicciScalarCD[] -> 0, Detg[] -> -1};
quadratic = second /. (h[LI[n_], ___] :> 0 /; n > 1) /. flat /. h[LI[1], i__] :> H[i];

AutomaticRules[RiemannCD, FlatRules[CD]]
ansatz = MakeContractionAnsatz[IndexFree[CD@H CD@H], ConstantPrefix -> "k"] // IntegrateByParts;
eom = VarD[H[a, b], CD][ansatz];
solution = SolveConstants[{CD[a]@eom == 0, k4 == -1/4}];
Length[solution] == 1
IsTotalDerivative[(ansatz /. First[solution]) - quadratic]
(VarD[H[a, b], CD][quadratic] /. H[a_, b_] :> CD[a]@xi[b] + CD[b]@xi[a] // org) == 0
]=]
  )
end

function tests.test_gravitons_on_a_space_of_constant_curvature()
  assert_true_lines(
    1,
    [=[
linear = Perturbation[RicciCD[-a, -b] - (dim - 1) K g[-a, -b]] // ExpandPerturbation // SortCovDs;
gauge = Join[MakeRule[{h[LI[1], a, -a], 0}], MakeRule[{CD[a]@h[LI[1], -a, -b], 0}]];
org[linear /. SymmetricSpaceRules[CD, K] //. gauge] == K h[LI[1], -a, -b] - box[h[LI[1], -a, -b]]/2
]=]
  )
end

function tests.test_functions_are_given_by_formulas()
  assert_true_lines(
    10,
    [=[
kinetic = -Scalar[CD[a]@phi[] CD[-a]@phi[]]/2;
eom = VarD[phi[], CD][P[phi[], X[]] /. X[] -> kinetic];
canonical[x_, y_] := y - V[x]
(eom /. P -> canonical) == box[phi[]] - V'[phi[]]
(eom /. P[x_, y_] :> y - m x) == box[phi[]] - m
(eom /. P -> (#2 &)) == box[phi[]]
(eom /. P -> Function[{x, y}, x^2]) == 2 phi[]
(eom /. P[__] -> 0) == 0
(eom /. P[x_] -> 0) == eom
(Derivative[0, 1][P][phi[], X[]] /. P -> V) == Derivative[0, 1][V][phi[], X[]]
(P[1, 2, 3] /. P[x_, rest__] :> x + V[rest]) == 1 + V[2, 3]
(V[X[]] + V''[phi[]] /. V'[x_] :> m x) == V[X[]] + m
(V'[phi[]] + V''[phi[]] /. V'[phi[]] -> 0) == V''[phi[]]
]=]
  )
end

function tests.test_other_spellings_of_rules()
  assert_true_lines(
    10,
    [=[
orders = h[LI[1], a, b] + h[LI[3], a, b];
(orders /. h[LI[n_ /; n >= 2], i__] :> m h[LI[n], i]) == h[LI[1], a, b] + m h[LI[3], a, b]
(orders /. {h[LI[_?(# > 1 &)], __] -> 0, h[LI[1], i__] :> H[i]}) == H[a, b]
(H[a, -b] + RicciCD[a, -b] /. {H -> g, _RicciCD -> 0}) == delta[a, -b]
(H[a, -a] /. IndexRule[HoldPattern[H[a_, b_]], A[a] A[b]]) == A[a] A[-a]
(H[a, -a] /. Dispatch[ToRule[H[a, b] == A[a] A[b]]]) == A[a] A[-a]
(PD[-a]@PD[-b]@phi[] /. PD[_]@phi[] -> 0) == 0
(m^4 phi[] /. m^2 -> kappa) == kappa^2 phi[]
(phi[] /. delta[-LI[n_], LI[k_]] :> KroneckerDelta[n, k]) == phi[]
Last[{CD[a]@RicciCD[-a, -b] == CD[-b]@RicciScalarCD[]/2} // FullSimplification[]]
SolveConstants[MakeAnsatz[AllContractions[H[c, d], IndexList[a, b]]] == F[a, b]] === {}
]=]
  )
end

return tests
