-- The sessions that a chain may run in. Each adds definitions to the prelude, and lists the new
-- tensors by rank in the notation of random_expression.lua, each with weight 0.
local PRELUDE = { name = "prelude", definitions = "" }

local SYMMETRIES = {
  name = "symmetries",
  definitions = [[
DefTensor("H", { -a, -b, -c }, M, Antisymmetric { 1, 2, 3 })
DefTensor("K", { a, b, c }, M, Symmetric { 1, 2, 3 })
DefTensor("C", { a, b, c }, M, Cycles { 1, 2, 3 })
DefTensor("B", { a, -b, -c }, M, Antisymmetric { 2, 3 })
DefTensor("W", { -a, -b, -c, -d }, M, RiemannSymmetric { 1, 2, 3, 4 })
DefTensor("Z", { a, b, c, d }, M, GenSet(-Cycles { 1, 2, 3, 4 }))
DefTensor("Q", { a, -b }, M, Symmetric { 1, 2 })
DefTensor("J", { a }, M, { WeightOfTensor = 1 })
DefTensor("P", { -a, -b }, M, Antisymmetric { 1, 2 }, { WeightOfTensor = alpha })
DefTensorPerturbation("dGammaND", ChristoffelND)
DefTensorPerturbation("dGammaTD", ChristoffelTD)
DefTensorPerturbation("dJ", J)
DefTensorPerturbation("dH", H)]],
  tensors = {
    [0] = { "(rho[]^2/Detg[])", "Log[-Detg[]/rho[]^2]" },
    { "(J[?]/rho[])", "(J[?]/Sqrt[-Detg[]])", "(dJ[LI[#],?]/rho[])" },
    { "Q[?,?]", "Q[?,?]", "(P[?,?]*rho[]^(-alpha))" },
    { "H[?,?,?]", "K[?,?,?]", "C[?,?,?]", "B[?,?,?]", "dH[LI[#],?,?,?]" },
    { "W[?,?,?,?]", "Z[?,?,?,?]" },
  },
}

local PRODUCT = {
  name = "product",
  definitions = [[
DefManifold("N", 2, "r s t r1 r2 r3 r4 r5 r6 r7 r8 r9")
DefMetric(1, "gN", { -r, -s }, "DN")
DefMetricPerturbation(gN, "hN", eps)
DefCovD("TN", N, { Torsion = true })
DefTensor("chi", {}, { M, N })
DefTensor("u", { r }, N)
DefTensor("Y", { a, -r }, { M, N })
DefTensor("sigma", {}, N, { WeightOfTensor = 1 })
DefTensorPerturbation("dY", Y)]],
  tensors = {
    [0] = {
      "chi[]",
      "RicciScalarDN[]",
      "Scalar[DN[-r][DN[r][chi[]]]]",
      "(sigma[]/Sqrt[DetgN[]])",
      "Scalar[TN[-r][TN[-s][rho[]*chi[]]]*epsilongN[r,s]/rho[]]",
      "Scalar[LieD[u[r]][sigma[]*chi[]]/sigma[]]",
    },
    {
      "ReplaceDummies[Y[?,-r]*u[r]]",
      "ReplaceDummies[DN[r][Y[?,-r]]]",
      "ReplaceDummies[TN[-r][Y[?,r]]]",
      "ReplaceDummies[PD[-r][dY[LI[#],?,-s]]*hN[LI[1],r,s]]",
    },
    {
      "ReplaceDummies[Y[?,-r]*Y[?,r]]",
      "ReplaceDummies[DN[-r][CD[?][Y[?,r]]]]",
      "ReplaceDummies[CD[?][TN[-r][Y[?,-s]]]*epsilongN[r,s]]",
    },
  },
}

return { PRELUDE, PRELUDE, SYMMETRIES, PRODUCT }
