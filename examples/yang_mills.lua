-- Yang–Mills theory on curved spacetime, for a gauge algebra of any dimension.
-- The fields are in the adjoint representation, whose indices the Killing form k moves.
local _ENV = require("luapert").session()

DefConstantSymbol("n")
DefManifold("M", 4, "a b c d")
DefMetric(-1, "g", { -a, -b }, "CD")
DefVBundle("Adjoint", M, n, "P Q R S")
DefMetric(1, "k", { -P, -Q })

-- With a connection: its potential and its field strength are matrices.
DefCovD("DA", M, { VBundle = Adjoint, ExtendedFrom = CD, SymbolOfCovD = { "|", "D" } })
DefTensor("phi", { P }, M)

action = -FRiemannDA(-a, -b, -P, -Q) * FRiemannDA(a, b, P, Q) / 4
equation = FullSimplification(VarL(AChristoffelDA(-P, -a, -Q))(action))
commutator = FullSimplification(DA(-a)(DA(-b)(phi(P))) - DA(-b)(DA(-a)(phi(P))))
bianchi = FullSimplification(Antisymmetrize(DA(-a)(FRiemannDA(-b, -c, -P, -Q)), { -a, -b, -c }))

print("The field equation:", equation)
print("[D_a, D_b] on an adjoint field:", commutator)
print("The Bianchi identity:", bianchi)

-- With structure constants, which depend on no manifold.
DefTensor("f", { P, Q, R }, {}, Antisymmetric { P, Q, R })
DefTensor("B", { P, -a }, M)

field_strength = CD(-a)(B(P, -b)) - CD(-b)(B(P, -a)) + f(P, -Q, -R) * B(Q, -a) * B(R, -b)
DefTensor("G", { P, -a, -b }, M, Antisymmetric { -a, -b })
in_potentials = MakeRule { G(P, -a, -b), field_strength }
explicit_equation = VarL(B(P, -a))(ReplaceAll(-G(P, -a, -b) * G(-P, a, b) / 4, in_potentials))

print("The same with structure constants:", explicit_equation)

return _ENV
