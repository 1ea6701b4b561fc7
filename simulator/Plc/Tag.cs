using System.Diagnostics.CodeAnalysis;

namespace Edge.Simulator.Plc;

[SuppressMessage("Naming", "CA1720", Justification = "These are OPC UA's names.")]
public enum TagType
{
    Boolean,
    Int16,
    Int32,
    Float,
}

/// <summary>A variable in the PLC's memory.</summary>
public sealed class Tag
{
    internal Tag(string name, TagType type, string? unit, string description) => (Name, Type, Unit, Description) = (name, type, unit, description);

    /// <summary>Its string node id, with dots between the folders: <c>Aeration.Tank5.Oxygen</c>.</summary>
    public string Name { get; }

    public TagType Type { get; }

    public string? Unit { get; }

    public string Description { get; }

    public bool Writable { get; internal init; }

    /// <summary>A Boolean is 0 or 1, and a Float keeps only 32 bits.</summary>
    public double Value { get; internal set => field = Type == TagType.Float ? (float)value : value; }

    /// <summary>False while its probe reports a failure.</summary>
    public bool Good { get; internal set; } = true;

    internal bool RefusesWrites { get; set; }

    internal bool IsOn
    {
        get => Value != 0;
        set => Value = value ? 1 : 0;
    }
}
