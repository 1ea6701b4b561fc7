using System.Collections;

namespace Edge.Historian.Exports;

/// <summary>One signal of a record, in the unit that the file gave it.</summary>
/// <param name="Unit">As the file spells it; null where it states none.</param>
/// <param name="Values">One number for each of the record's times: finite, or NaN where missing.</param>
public sealed record RecordColumn(string Name, string? Unit, double[] Values)
{
    /// <summary>Other names that find the column: the header with its unit, or a tag without its node and field.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>How often each text, such as "Comm Fail", stood in place of a number.</summary>
    public IReadOnlyDictionary<string, int> TextStates { get; init; } = new Dictionary<string, int>();

    /// <summary>How many readings the file's own quality column rejected.</summary>
    public int BadQuality { get; init; }

    /// <summary>True if the file stored changes only, and each value was held until the next.</summary>
    public bool IsHeld { get; init; }

    /// <summary>The cells of a column of words, such as State. Its <see cref="Values"/> are then all NaN.</summary>
    public IReadOnlyList<string?>? Texts { get; init; }

    /// <summary>By row, the results such as &lt;0.05. <see cref="Values"/> has NaN for them, unless <see cref="ExportOptions.BelowLimit"/> says otherwise.</summary>
    internal IReadOnlyDictionary<int, Bound> Bounds { get; init; } = new Dictionary<int, Bound>();

    /// <summary>In a laboratory's sheet, its cell in every row, in the order of the files.</summary>
    internal IReadOnlyList<SheetCell> Cells { get; init; } = [];

    /// <summary>The rows whose value was held from an earlier one, and is no reading of its own. Null if there are none.</summary>
    internal BitArray? Copies { get; init; }

    /// <summary>The column as a flag, true above zero. Flags are mostly stored on change, so a missing value keeps the one before it.</summary>
    public bool[] AsFlag()
    {
        var on = false;
        return Array.ConvertAll(Values, value => on = double.IsNaN(value) ? on : value > 0);
    }
}
