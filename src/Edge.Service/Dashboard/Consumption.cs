using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Recording;

namespace Edge.Service.Dashboard;

/// <summary>An entry of /api/totals: how much of a resource was really delivered.</summary>
/// <param name="CoveredHours">For how long its meters gave a number, on average.</param>
internal sealed record Consumption(string Name, double Value, string Unit, double CoveredHours)
{
    /// <summary>Loops that share a tag count it once.</summary>
    public static List<Consumption> Read(JournalReader journal, IEnumerable<LoopMeter> meters, DateTimeOffset from, DateTimeOffset to) =>
    [
        .. meters.DistinctBy(meter => meter.Tag).GroupBy(meter => meter.Resource.Total!).Select(kind =>
        {
            var parts = kind.Select(meter => meter.Read(journal, from, to)).ToList();
            return new Consumption(kind.Key, parts.Sum(part => part.Amount), kind.First().Resource.Unit, parts.Average(part => part.Hours));
        }),
    ];
}

/// <summary>The journal's column that meters a resource, and the factor that brings it to the program's unit.</summary>
internal sealed record LoopMeter(Resource Resource, string Loop, string Column, double Factor, object Tag)
{
    public static IEnumerable<LoopMeter> Of(ControlLoop loop) =>
        LoopResources.Metered(loop.Type, loop.Options).Where(resource => resource.Total is not null).SelectMany(resource => Of(loop, resource));

    /// <summary>There are several where zones have meters of their own.</summary>
    public static IEnumerable<LoopMeter> Of(ControlLoop loop, Resource resource)
    {
        if (resource.Meter is not { } role)
        {
            var applied = LoopNodes.Tag(loop.Options, NodeUse.Applied)?.Address;
            return [new LoopMeter(resource, loop.Name, "Applied", loop.Outputs[0].Factor, TagOf(loop, applied))];
        }

        return
            from input in loop.AllInputs
            where input.Role == role
            let address = LoopNodes.Tag(loop.Options, NodeUse.Input, input.Name)?.Address
            let column = input.Zone.Length > 0 ? input.Name : LoopRecord.ColumnOf(loop, role)
            select new LoopMeter(resource, loop.Name, column, input.Factor, TagOf(loop, address));
    }

    /// <returns>The amount, and the hours for which it was metered.</returns>
    public (double Amount, double Hours) Read(JournalReader journal, DateTimeOffset from, DateTimeOffset to)
    {
        if (!Resource.CountsHours)
        {
            var total = journal.Integral(Loop, Column, from, to);
            return (Factor * total.ValueHours, total.Covered.TotalHours);
        }

        // The journal's roll-ups hold means, which cannot tell for how long a value was above zero.
        var (amount, hours) = (0.0, 0.0);
        foreach (var record in journal.Records(Loop, from, to))
        {
            if (record.Layout.IndexOfNumber(Column) is >= 0 and var index && double.IsFinite(record.Numbers[index]))
            {
                amount += Resource.PerHour(Math.Max(0, record.Numbers[index])) * record.Layout.Period.TotalHours;
                hours += record.Layout.Period.TotalHours;
            }
        }

        return (amount, hours);
    }

    /// <summary>A meter that names no node is the loop's own.</summary>
    private static (string? Plc, object Address) TagOf(ControlLoop loop, object? address) => (loop.Options.Plc, address ?? loop.Name);
}
