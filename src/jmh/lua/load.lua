-- A wrk script: posts the file named by the first argument, if any, and ends with one line
-- for the report: requests, microseconds, p99 in microseconds, failures.
function init(args)
  if args[1] then
    local file = assert(io.open(args[1], "rb"))
    wrk.method = "POST"
    wrk.headers["Content-Type"] = args[1]:match("json$") and "application/json" or "text/csv"
    wrk.body = file:read("*a")
    file:close()
  end
end

function done(summary, latency)
  local e = summary.errors
  print(string.format("%d %d %d %d", summary.requests, summary.duration, latency:percentile(99),
    e.connect + e.read + e.write + e.status + e.timeout))
end
