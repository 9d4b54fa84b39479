-- For wrk: posts the first argument, and compares each reply with the file that the second names.
local threads = {}

function setup(thread)
    table.insert(threads, thread)
end

function init(arguments)
    wrk.method, wrk.body = "POST", arguments[1]
    wanted = io.open(arguments[2], "rb"):read("*a")
    wrong = 0
end

function response(status, _, body)
    if status ~= 200 or body ~= wanted then wrong = wrong + 1 end
end

function done(summary)
    local errors, all_wrong = summary.errors, 0
    for _, thread in ipairs(threads) do all_wrong = all_wrong + thread:get("wrong") end
    print(string.format("%d right, %d wrong, %d lost", summary.requests - all_wrong, all_wrong,
        errors.connect + errors.read + errors.write + errors.timeout))
end
