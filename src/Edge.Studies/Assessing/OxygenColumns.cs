using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Service;
using Edge.Studies.Replay;

namespace Edge.Studies.Assessing;

/// <summary>Gives every zone that always has air a DO from the record: its own column, or else the main zone's.</summary>
internal sealed class OxygenColumns
{
    /// <exception cref="UsageException">The record has no DO.</exception>
    public OxygenColumns(DrawnLane lane, PlantRecord record, Dictionary<string, RecordColumn> columns)
    {
        var probe = columns.GetValueOrDefault($"{Role.Oxygen}");
        var main = probe ?? columns.GetValueOrDefault(RecordReplay.AppliedName("")) ?? throw new UsageException(
            $"{record.Source} has no column for the DO, which an assessment needs. Name that of the probe or of the setpoint with --map Applied=COL.",
            $"Its columns are: {string.Join(", ", record.Columns.Select(column => column.Name))}.");

        Shared = new Dictionary<string, RecordColumn>(columns);
        foreach (var (i, zone) in lane.Zones.Index().Skip(1))
        {
            var name = RecordReplay.AppliedName(zone.Zone);
            if (columns.ContainsKey(name) || columns.ContainsKey(ZoneInput.NameOf(Role.Oxygen, zone.Zone)))
            {
                continue;
            }

            var remedy = $"If the record has its DO, add --map {name}=COL.";
            if (lane.Swings(i))
            {
                Warnings.Add($"Zone {zone.Zone} is taken to have had no air. {remedy}");
            }
            else
            {
                Shared[name] = main;
                Warnings.Add($"Zone {zone.Zone} is taken to have had the DO of column '{main.Name}'. {remedy}");
            }
        }
    }

    /// <summary>The columns, with the main zone's DO for the zones that have none.</summary>
    public Dictionary<string, RecordColumn> Shared { get; }

    public List<string> Warnings { get; } = [];
}
