using Edge.Historian.Exports;
using Edge.Service;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Records;

/// <summary>A name such as air_1+air_2, which stands for the sum of those columns.</summary>
internal static class ColumnSum
{
    /// <summary>The record with a column of that name. A record that has one already, such as NH4+, is returned as it is.</summary>
    /// <exception cref="UsageException">The parts have different units, or one is named twice.</exception>
    public static PlantRecord WithSum(this PlantRecord record, string name)
    {
        if (Parts(record, name) is not [_, _, ..] parts)
        {
            return record;
        }

        if (parts.DistinctBy(part => part.Name).Count() < parts.Count)
        {
            throw new UsageException($"The sum '{name}' names a column twice.");
        }

        var units = parts.Select(part => part.Unit).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        if (units.Count > 1)
        {
            throw new UsageException($"The sum '{name}' adds {string.Join(" to ", units)}. Its columns must have one unit.");
        }

        var sum = new double[record.Rows];
        foreach (var values in parts.Select(part => Fresh(record.Times, record.Column(part.Name).Values)))
        {
            for (var row = 0; row < sum.Length; row++)
            {
                sum[row] += values[row];
            }
        }

        return new PlantRecord(record.Source, record.Times, [.. record.Columns, new RecordColumn(name.Trim(), units.FirstOrDefault(), sum)])
        {
            Understood = record.Understood,
            Warnings = record.Warnings,
        };
    }

    /// <summary>Null unless the whole name is made of the record's columns. A column's own name may hold a plus.</summary>
    private static List<RecordColumn>? Parts(PlantRecord record, string name)
    {
        if (record.Find(name) is { } whole)
        {
            return [whole];
        }

        for (var plus = name.LastIndexOf('+'); plus > 0; plus = name.LastIndexOf('+', plus - 1))
        {
            if (record.Find(name[..plus]) is { } first && Parts(record, name[(plus + 1)..]) is { } rest)
            {
                return [first, .. rest];
            }
        }

        return null;
    }

    /// <summary>Tags are often logged at times of their own, so a reading stands until its next is due. A missing one leaves no sum.</summary>
    private static double[] Fresh(DateTime[] times, double[] values)
    {
        var read = times.Where((_, row) => !double.IsNaN(values[row])).ToList();
        var usualTicks = read.Skip(1).Select((time, i) => (double)(time - read[i]).Ticks).Median();
        var (fresh, last) = (new double[values.Length], -1);
        for (var row = 0; row < values.Length; row++)
        {
            last = double.IsNaN(values[row]) ? last : row;
            fresh[row] = last == row || (last >= 0 && (times[row] - times[last]).Ticks < usualTicks) ? values[last] : double.NaN;
        }

        return fresh;
    }
}
