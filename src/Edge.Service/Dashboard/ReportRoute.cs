using System.Text;
using Edge.Service.Recording;
using Edge.Service.Running;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Edge.Service.Dashboard;

/// <summary>/api/report, as a download.</summary>
internal static class ReportRoute
{
    public static void Map(WebApplication app, EdgeService service, ILoopReports? reports)
    {
        // A report can read a year of records: one at a time, on a thread that no cycle needs.
        var turn = new SemaphoreSlim(1);
        app.MapGet("/api/report", async context =>
        {
            var query = new Query(context, service);
            var loop = query["loop"] is null ? null : query.Loop().Loop.Name;
            var (from, to) = (TimeText.Parse("from", query["from"]), TimeText.Parse("to", query["to"]));
            var withoutTrial = query["trial"] switch { null or "true" => false, "false" => true, _ => throw new UsageException("The parameter trial must be true or false.") };
            var writer = reports ?? throw new BadHttpRequestException("This service writes no reports.", StatusCodes.Status404NotFound);
            await turn.WaitAsync(query.Aborted);
            string html;
            try
            {
                html = await Task.Factory.StartNew(() => writer.Html(loop, from, to, withoutTrial, query.Aborted), query.Aborted, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            finally
            {
                turn.Release();
            }

            var file = $"report-{loop ?? "all-loops"}-{query.Local(to ?? service.Now):yyyy-MM-dd}.html";
            await Results.File(Encoding.UTF8.GetBytes(html), "text/html; charset=utf-8", file).ExecuteAsync(context);
        });
    }
}
