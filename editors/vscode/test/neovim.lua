-- Runs the manual's init.lua in a second real client, and does a whole job with it. csp-lsp must be on the PATH.
-- usage, in editors/vscode: nvim --headless -u NONE -i NONE -n -c 'luafile test/neovim.lua'

local patience = 120000

local function await(what, condition)
  assert(vim.wait(patience, condition, 20), 'gave up waiting for ' .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function request(method, params)
  local _, reply = next((assert(vim.lsp.buf_request_sync(0, method, params, patience))))
  return assert(reply.result, vim.inspect(reply))
end

local function configure()
  vim.deprecate = function(name) error(name .. ' is deprecated') end
  -- Debian's Neovim is older than the manual asks for.
  vim.lsp.start = vim.lsp.start or function(config) vim.lsp.buf_attach_client(0, vim.lsp.start_client(config)) end
  local manual = table.concat(vim.fn.readfile('../../docs/editors.md'), '\n')
  assert(loadstring(manual:match('```lua\n(.-)```')))()
  vim.cmd('filetype on')
end

local function check()
  configure()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile({ '{"hours": 7}' }, folder .. '/week.json')
  vim.fn.writefile({
    'enum Mood = {"🙂", glum}',
    'var mood in Mood # How the day went.',
    'constraint mood == "🙂" or mood == glad',
    'param hours',
    'var slept in 0..hours',
    'maximize slept',
  }, folder .. '/day+night.csp')
  vim.cmd('edit ' .. vim.fn.fnameescape(folder .. '/day+night.csp'))

  await('an error', function() return #errors() == 1 end)
  local fault = errors()[1]
  local line = vim.api.nvim_buf_get_lines(0, fault.lnum, fault.lnum + 1, true)[1]
  assert(line:sub(fault.col + 1, fault.end_col) == 'glad', vim.inspect(fault))

  vim.api.nvim_buf_set_text(0, fault.lnum, fault.col, fault.lnum, fault.end_col, { 'glum' })
  await('the error to clear', function() return #errors() == 0 end)

  local document = { uri = vim.uri_from_bufnr(0) }
  local hover = request('textDocument/hover', { textDocument = document, position = { line = 2, character = 12 } }).contents.value
  assert(hover:find('var mood in Mood', 1, true) and hover:find('How the day went', 1, true), hover)

  local top = { line = 0, character = 0 }
  local actions = request('textDocument/codeAction', { textDocument = document, range = { start = top, ['end'] = top }, context = { diagnostics = {} } })
  local function act(title)
    for _, action in ipairs(actions) do
      if action.title:find(title, 1, true) then return vim.lsp.buf_request(0, 'workspace/executeCommand', action.command, function() end) end
    end
    error('no action ' .. title)
  end
  local said = ''
  vim.lsp.handlers['window/showMessage'] = function(_, message) said = said .. message.message end
  vim.lsp.handlers['window/showMessageRequest'] = function(_, question) return question.actions[1] end
  local function lacks_data() return vim.inspect(vim.diagnostic.get(0)):find('missing-data', 1, true) ~= nil end
  await('the data to be missed', lacks_data)
  act('Choose data')
  await('the data to be in use', function() return not lacks_data() end)
  act('Run')
  await('the answer as text', function()
    return said:find('Optimal: objective 7') and (said .. table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true))):find('slept = 7')
  end)
  assert(vim.v.errmsg == '', vim.v.errmsg)
end

local passed, failure = pcall(check)
io.stdout:write(passed and 'ok: Neovim, set up as the manual says, got diagnostics, a hover, its data and an answer\n' or failure .. '\n')
vim.cmd(passed and 'qall!' or 'cquit')
