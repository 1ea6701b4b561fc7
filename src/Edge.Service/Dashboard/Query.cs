using Edge.Service.Recording;
using Edge.Service.Running;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Edge.Service.Dashboard;

/// <summary>A request's parameters. A loop's name travels in the query, not the path, because it may hold any character.</summary>
internal sealed class Query(HttpContext context, EdgeService service)
{
    private const int MostHours = 24 * 366 * 50;

    public CancellationToken Aborted => context.RequestAborted;

    public string? this[string name] => context.Request.Query[name].FirstOrDefault();

    public IReadOnlyList<string> All(string name) => [.. context.Request.Query[name].OfType<string>()];

    public (PlcWorker Plc, LiveLoop Loop) Loop()
    {
        var name = this["loop"] ?? throw new UsageException("The parameter loop is missing.");
        return service.Plcs.SelectMany(plc => plc.Loops.Select(loop => ((PlcWorker, LiveLoop Loop)?)(plc, loop))).FirstOrDefault(found => found!.Value.Loop.Name == name)
            ?? throw new BadHttpRequestException($"There is no loop '{name}'.", StatusCodes.Status404NotFound);
    }

    /// <summary>From <c>from</c>, or else <c>hours</c> (24) before the end, to <c>to</c>, or else just after the present.</summary>
    public (DateTimeOffset From, DateTimeOffset To) Range()
    {
        var to = TimeText.Parse("to", this["to"]) ?? service.Now.AddMilliseconds(1);
        var from = TimeText.Parse("from", this["from"])
            ?? new DateTimeOffset(Math.Max(0, to.UtcTicks - (Number("hours", 24, MostHours) * TimeSpan.TicksPerHour)), TimeSpan.Zero);
        return from < to ? (from, to) : throw new UsageException("The parameter to must be later than from.");
    }

    /// <summary>For the name of a file: the time on the clock of the parameter <c>zone</c>, or else on the plant's.</summary>
    public DateTime Local(DateTimeOffset time)
    {
        // A browser may know a zone that is newer than Edge's list.
        var zones = DateTimeZoneProviders.Tzdb;
        var zone = zones.GetZoneOrNull(this["zone"] ?? "") ?? zones[service.Configuration.Options.TimeZone ?? "UTC"];
        return Instant.FromDateTimeOffset(time).InZone(zone).ToDateTimeUnspecified();
    }

    public int Number(string name, int usual, int most) =>
        this[name] is not { } text ? usual
        : int.TryParse(text, out var number) && number >= 1 && number <= most ? number
        : throw new UsageException($"The parameter {name} must be a whole number from 1 to {most}.");
}
