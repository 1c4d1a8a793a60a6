-- ToCanonical against brute force on small random terms: two terms get one form exactly when the
-- referee can move from one to the other, with the same sign, and zero exactly when it finds zero.
local lu = require("luaunit")
local model = require("spec.support.model")
local referee = require("spec.support.referee")

local pick, tensor, total = model.pick, model.tensor, model.total

local function with(object, fields)
  for name, value in pairs(fields) do
    object[name] = value
  end
  return object
end

local scalar, covector, matrix = tensor("phi", 0), tensor("A", 1), tensor("T", 2)
local vector = with(tensor("v", 1), { upper = "1" })
local small = { scalar, scalar, covector, vector, matrix, total(2, 1), total(2, -1) }

---Whether the engine holds the term as the referee does, with none of its automatic rules applied.
local function is_plain(shape, wiring)
  for _, factor in ipairs(shape.factors) do
    local last = factor.first + #factor.tensor.slots - 1
    if factor.tensor.is_metric and wiring[last - 1] * wiring[last] < 0 then
      return false -- it would be delta
    end
    for slot = factor.first, last do
      local natural = model.is_naturally_up(factor.tensor, slot - factor.first + 1)
      if shape.slots[slot].manifold == "Bare" and natural ~= (wiring[slot] > 0) then
        return false
      end
    end
    for depth, name in ipairs(factor.operators) do
      if referee.operators[name].has_slot then
        -- A perturbation passes through the gradient of a scalar.
        local is_perturbed = factor.operators[depth + 1] == "Perturbation"
        if is_perturbed and referee.is_scalar(wiring, factor.first, last) then
          return false
        end
        last = last + 1
        if shape.slots[last].lower_only and wiring[last] > 0 then
          return false
        end
      end
    end
  end
  return true
end

---Exchanges the indices of two slots, whether or not that is a symmetry.
local function tamper(shape, wiring)
  local changed, x = referee.copy(wiring), math.random(#wiring)
  local y = math.random(3) == 1 and referee.mate(wiring, x) or math.random(#wiring)
  if shape.slots[x].manifold == shape.slots[y].manifold then
    changed[x], changed[y] = changed[y], changed[x]
  end
  return is_plain(shape, changed) and changed or wiring
end

---Equal factors are the hard case, so a factor often repeats the one before it.
local function draw_term(draw_factor, most_slots)
  while true do
    local factors = {}
    for i = 1, math.random(4) do
      factors[i] = i > 1 and math.random(2) == 1 and factors[i - 1] or draw_factor()
    end
    local shape = referee.shape(factors, pick { 0, 0, 0, 1, 1, 2, 3 })
    if #shape.slots >= 3 and #shape.slots <= most_slots then
      local wiring = model.random_wiring(shape)
      if wiring and is_plain(shape, wiring) then
        return shape, wiring
      end
    end
  end
end

---Walks among the near misses of one term, and checks that classes and forms pair off.
local function compare_neighbours(session, shape, wiring, seen)
  local classify, form_of, class_of = referee.classifier(shape), {}, {}
  for _ = 1, 12 do
    local class, sign = classify(wiring)
    local x = model.write(session, shape, wiring)
    local canonical, written = session.ToCanonical(x), session.InputForm(x)
    lu.assertEquals(#canonical, math.abs(sign), written)
    lu.assertEquals(#session.ToCanonical(x - canonical), 0, written)
    if sign == 0 then
      seen.zeros = seen.zeros + 1
    else
      local form = session.InputForm(sign * canonical)
      local kind = form_of[class] and "equal" or "different"
      seen[kind] = seen[kind] + 1
      lu.assertEquals(form, form_of[class] or form, written)
      lu.assertIs(class, class_of[form] or class, written .. " is not " .. form)
      form_of[class], class_of[form], class_of[session.InputForm(-sign * canonical)] =
        form, class, class
    end
    local neighbour = math.random(3) == 1 and wiring or tamper(shape, wiring)
    repeat
      wiring = referee.scramble(shape, neighbour)
    until is_plain(shape, wiring)
  end
end

local function agrees_with_referee(seeds, most_slots, draw_factor)
  local session, seen = model.session(most_slots), { zeros = 0, equal = 0, different = 0 }
  for seed = 1, seeds do
    math.randomseed(seed)
    local shape, wiring = draw_term(draw_factor, most_slots)
    compare_neighbours(session, shape, wiring, seen)
  end
  for kind, count in pairs(seen) do
    lu.assertTrue(count > 0, "the terms include no case of: " .. kind)
  end
end

local function drawing(tensors, chains)
  return function()
    return model.factor(pick(tensors), table.unpack(pick(chains or { {} })))
  end
end

local specs = {}

function specs.test_the_referee_knows_the_textbook_cases()
  local function sign_between(factors, free, x, y)
    local classify = referee.classifier(referee.shape(factors, free))
    local class, sign = classify(x)
    local other_class, other_sign = classify(y)
    return class == other_class and sign * other_sign
  end
  local factor, field = model.factor, model.factor(total(2, -1))
  lu.assertEquals(sign_between({ field }, 2, { 1, 2 }, { 2, 1 }), -1)
  lu.assertEquals(sign_between({ field }, 0, { 1, -1 }, { 1, -1 }), 0)
  lu.assertEquals(sign_between({ factor(scalar, "CD", "CD") }, 2, { 1, 2 }, { 2, 1 }), 1)
  lu.assertFalse(sign_between({ factor(scalar, "TD", "TD") }, 2, { -1, -2 }, { -2, -1 }))
  lu.assertFalse(sign_between({ factor(vector, "CD", "CD") }, 3, { 1, 2, 3 }, { 1, 3, 2 }))
  lu.assertEquals(sign_between({ factor(vector), factor(covector) }, 0, { 1, -1 }, { -1, 1 }), 1)
  lu.assertFalse(sign_between({ factor(vector, "LieD"), factor(vector) }, 0, { 1, -1 }, { -1, 1 }))
end

function specs.test_usual_symmetries()
  local tensors =
    { total(3, 1), total(3, -1), total(4, -1), model.riemann("R"), table.unpack(small) }
  agrees_with_referee(60, 8, drawing(tensors))
end

function specs.test_arbitrary_signed_groups()
  agrees_with_referee(60, 8, function()
    return model.factor(model.random_tensor(math.random(2, 6)))
  end)
end

function specs.test_covariant_derivatives()
  local chains = { {}, { "CD" }, { "CD", "CD" }, { "CD", "CD", "CD" }, { "CD", "CD", "CD", "CD" } }
  agrees_with_referee(120, 8, drawing(small, chains))
end

function specs.test_frozen_positions()
  local chains = {
    {},
    { "Perturbation" },
    { "LieD" },
    { "PD" },
    { "ND" },
    { "CD", "Perturbation" },
    { "Perturbation", "CD" },
    { "CD", "LieD" },
    { "LieD", "CD", "Perturbation" },
    { "CD", "CD", "Perturbation" },
    { "Perturbation", "CD", "CD" },
    { "CD", "PD", "CD" },
  }
  agrees_with_referee(150, 8, drawing(small, chains))
end

function specs.test_derivatives_of_several_connections()
  agrees_with_referee(150, 8, function()
    local chain = {}
    for i = 1, math.random(0, 4) do
      chain[i] = i > 1 and math.random(3) > 1 and chain[i - 1] or pick { "CD", "PD", "ND", "TD" }
    end
    return model.factor(pick(small), table.unpack(chain))
  end)
end

function specs.test_explicit_metrics()
  local metric = with(tensor("g", 2, { sign = 1, { 1, 2 } }), { is_metric = true })
  local other = drawing(small, { {}, {}, { "CD" }, { "PD" }, { "Perturbation" } })
  agrees_with_referee(120, 8, function()
    return math.random(2) == 1 and model.factor(metric) or other()
  end)
end

function specs.test_several_manifolds()
  local swap, antiswap = { sign = 1, { 1, 2 } }, { sign = -1, { 1, 2 } }
  local tensors = {
    vector,
    tensor("Frame", { "M", "N" }),
    tensor("Form", { "N", "N" }, antiswap),
    tensor("Shape", { "M", "M", "N" }, swap),
    tensor("Pairs", { "M", "N", "M", "N" }, { sign = -1, { 1, 3 }, { 2, 4 } }),
    with(tensor("Map", { "Bare", "Bare" }), { upper = "1" }),
    with(tensor("Bivector", { "Bare", "Bare" }, antiswap), { upper = "12" }),
    tensor("Quadric", { "Bare", "Bare" }, swap),
    with(tensor("Structure", { "Bare", "Bare", "Bare" }, antiswap), { upper = "3" }),
    tensor("Solder", { "M", "Bare" }),
  }
  agrees_with_referee(120, 8, drawing(tensors, { {}, {}, {}, { "Perturbation" } }))
end

return specs
