std = "lua54"
max_line_length = 100

-- luacheck does not know that `local _ENV = session` redirects every free name.
ignore = { "211/_ENV", "212/_ENV", "213/_ENV", "231/_ENV", "311/_ENV", "4../_ENV" }

-- In these folders free names are a session's symbols. The session itself refuses an unknown one.
local in_a_session = { ignore = { "111", "112", "113" } }
files["bench"] = in_a_session
files["examples"] = in_a_session
files["spec"] = in_a_session
files["tools/render_figure.lua"] = in_a_session
