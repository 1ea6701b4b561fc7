using Edge.Historian.Journal;
using Edge.Service.Recording;
using Edge.Service.Running;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace Edge.Service.Dashboard;

/// <summary>The routes that read the journal. SQLite blocks, so each query has a thread of its own, and none that a cycle needs.</summary>
internal sealed class HistoryApi(EdgeService service) : IDisposable
{
    private const int MostColumns = 32;

    private readonly JournalReader _journal = new(service.Configuration.Options.DataDirectory);
    private readonly SemaphoreSlim _queries = new(2);

    // Apart from the queries, so that a slow download holds up no trend.
    private readonly SemaphoreSlim _downloads = new(2);

    public Task<object> TrendAsync(Query query)
    {
        var (loop, (from, to), columns, points) = (query.Loop().Loop, query.Range(), query.All("column"), query.Number("points", 600, 5000));
        var layout = loop.Inspect((_, recorder) => recorder.Layout);
        if (columns.Count is 0 or > MostColumns || columns.Any(column => layout.IndexOfNumber(column) < 0))
        {
            throw new UsageException($"Give the parameter column 1 to {MostColumns} times, each with one of: {string.Join(", ", layout.Numbers.Select(column => column.Name))}.");
        }

        return AsideAsync<object>(_queries, query, () =>
        {
            var trend = _journal.Trend(loop.Name, columns, from, to, points);
            return new { from, to, times = trend.Times.Select(time => time.ToUnixTimeMilliseconds() / 1000.0), trend.Series };
        });
    }

    public Task<IReadOnlyList<JournalEvent>> EventsAsync(Query query)
    {
        var (loop, (from, to), limit) = (query["loop"] is null ? null : query.Loop().Loop.Name, query.Range(), query.Number("limit", 200, 10_000));
        var filter = query["show"] switch
        {
            null or "all" => EventFilter.All,
            "alarms" => EventFilter.Alarms,
            "samples" => EventFilter.Samples,
            "operation" => EventFilter.Operation,
            _ => throw new UsageException("The parameter show must be all, alarms, samples or operation."),
        };
        return AsideAsync(_queries, query, () => _journal.Events(from, to, loop, limit, filter));
    }

    public Task<object> TotalsAsync(Query query)
    {
        var (loops, (from, to)) = (query["loop"] is null ? service.Loops : [query.Loop().Loop], query.Range());
        var meters = loops.SelectMany(loop => loop.Inspect((control, _) => LoopMeter.Of(control).ToList())).ToList();
        return AsideAsync<object>(_queries, query, () => new { from, to, totals = Consumption.Read(_journal, meters, from, to) });
    }

    public Task<LaneHistory> LaneAsync(Query query)
    {
        var loop = query.Loop().Loop;
        return loop.Inspect((control, _) => LaneHistory.IsLane(control))
            ? AsideAsync(_queries, query, () => LaneHistory.Read(_journal, loop.Name, service.Configuration.Options.TimeZone, service.Now))
            : throw new UsageException($"Loop '{loop.Name}' has no Tuning:Tanks, so it has no lane to show.");
    }

    public Task ExportAsync(Query query, HttpResponse response)
    {
        var (loop, (from, to)) = (query.Loop().Loop.Name, query.Range());
        response.HttpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return AsideAsync(_downloads, query, () =>
        {
            var columns = new RecordColumns(_journal.Layouts(loop));
            var file = $"{string.Concat(loop.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))}-{query.Local(from):yyyyMMdd-HHmm}.csv";
            (response.ContentType, response.Headers.ContentDisposition) = ("text/csv; charset=utf-8", new ContentDispositionHeaderValue("attachment") { FileName = file }.ToString());
            using var text = new StreamWriter(response.Body, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            using var csv = new CsvOutput(text, columns.Names);
            foreach (var record in _journal.Records(loop, from, to))
            {
                query.Aborted.ThrowIfCancellationRequested();
                columns.Write(csv, record);
            }

            csv.Commit();
            return csv.Rows;
        });
    }

    public void Dispose()
    {
        _queries.Dispose();
        _downloads.Dispose();
    }

    private static async Task<T> AsideAsync<T>(SemaphoreSlim turns, Query query, Func<T> work)
    {
        await turns.WaitAsync(query.Aborted);
        try
        {
            return await Task.Factory.StartNew(work, query.Aborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            turns.Release();
        }
    }
}
