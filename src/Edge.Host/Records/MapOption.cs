using System.CommandLine;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Service;
using Edge.Studies.Records;
using Edge.Studies.Replay;

namespace Edge.Host.Records;

/// <summary>--map ROLE=COL, which says what each column of a record is.</summary>
internal sealed class MapOption : Option<string[]>
{
    /// <param name="sums">Whether the command reads its columns through <see cref="ForLoop"/>.</param>
    public MapOption(bool sums = false)
        : base("--map")
    {
        HelpName = "ROLE=COL";
        Description = "The column that holds a role, such as AmmoniumOut=nh4. Repeat it for each role whose column has another name."
            + (sums ? " A flow may be a sum, such as AirFlow=air1+air2." : "");
    }

    /// <summary>For a configured loop, --map comes first, then an input's Column key, then a column named as the role.</summary>
    /// <returns>The record with any sums of its columns, and the column of each role.</returns>
    public (PlantRecord Record, Dictionary<string, RecordColumn> Columns) ForLoop(ParseResult call, PlantRecord record, LoopOptions loop)
    {
        var mapped = (call.GetValue(this) ?? []).Select(entry => entry.Split('=', 2, StringSplitOptions.TrimEntries)).ToLookup(
            entry => entry[0], entry => entry[^1], StringComparer.OrdinalIgnoreCase);
        foreach (var input in loop.NamedInputs)
        {
            var summed = (mapped[input.Name].FirstOrDefault() ?? input.Options.Column) is { } name ? record.WithSum(name) : record;
            var addsUp = LoopRules.QuantityOf(input.Role) is Quantity.WaterFlow or Quantity.AirFlow or Quantity.Power or Quantity.Methanol;
            record = addsUp || summed == record ? summed : throw new UsageException(
                $"{input.Name} cannot be the sum '{summed.Columns[^1].Name}'. Only flows, doses and power add up. Name one column.");
        }

        var columns = Columns(call, record, RecordReplay.Roles(loop));
        foreach (var input in loop.NamedInputs.Where(input => !mapped.Contains(input.Name)))
        {
            // In Edge's own export, a role's name can be an estimate's, and the probe's column has "Reading" added.
            var named = input.Options.Column is { } name ? record.Find(name) : null;
            if ((named ?? record.Find($"{input.Name}Reading")) is { Texts: null } column)
            {
                columns[input.Name] = column;
            }
        }

        return (record, columns);
    }

    /// <summary>The column of each role: the mapped one, else the one named as the role. A role with neither is left out.</summary>
    /// <param name="roles">The roles that the command can use.</param>
    public Dictionary<Role, RecordColumn> Columns(ParseResult call, PlantRecord record, IEnumerable<Role> roles) =>
        Columns(call, record, roles.Select(role => role.ToString())).ToDictionary(pair => Enum.Parse<Role>(pair.Key), pair => pair.Value);

    /// <summary>The same, for a command that also maps what is no role, such as Applied or Hold.</summary>
    public Dictionary<string, RecordColumn> Columns(ParseResult call, PlantRecord record, IEnumerable<string> roles)
    {
        var known = roles.Distinct().ToList();
        var columns = new Dictionary<string, RecordColumn>();
        foreach (var entry in call.GetValue(this) ?? [])
        {
            if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, { Length: > 0 } column])
            {
                throw new UsageException($"--map {entry} must have the form ROLE=COL, such as --map {known.FirstOrDefault()}=my_column.");
            }

            var role = known.Find(candidate => candidate.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"--map {entry}: '{name}' is no role here. The roles are: {string.Join(", ", known)}.");
            if (!columns.TryAdd(role, record.Column(column)))
            {
                throw new UsageException($"--map names {role} twice. Give each role one column.");
            }
        }

        foreach (var role in known.Where(role => !columns.ContainsKey(role)))
        {
            if (record.Find(role) is { Texts: null } column)
            {
                columns[role] = column;
            }
        }

        return columns;
    }
}
