using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Services;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Tags;

namespace Edge.Service.Commissioning;

/// <summary>Judges one tag by the use that a loop, or its PLC, has for it.</summary>
/// <param name="loop">Null for the Running counter.</param>
/// <param name="use">The key that names the tag.</param>
/// <param name="tag">As the server describes it.</param>
internal sealed class TagJudge(ControlLoop? loop, LoopNode use, TagDescription tag)
{
    private readonly PlcTag _tag = use.Tag! with { Healthy = null };
    private readonly LoopInput? _input = use.Use is NodeUse.Input or NodeUse.LabValue ? loop!.AllInputs.First(input => input.Name == use.Name) : null;
    private readonly LoopOutput? _output = use.Use is NodeUse.Setpoint or NodeUse.Applied ? loop!.Outputs.FirstOrDefault(output => output.Zone == use.Name) : null;

    /// <summary>Why the tag could not be looked at.</summary>
    public string? Withheld { get; init; }

    /// <summary>A doubt that only the server can raise.</summary>
    public string? Caution { get; init; }

    private double Value => _tag.Read(OpcAdapter.ReadingOf(tag.Value)).Value;

    private bool IsBoolean => tag.DataType == OpcDataType.Boolean || use.Keys?.Bit is not null;

    private string? Unit => _input?.Unit ?? _output?.Unit;

    private LaneCheck? Lane => use.Use == NodeUse.Input ? LaneCheck.Of(loop, _input, Value) : null;

    public TagCheck Judge(string key)
    {
        var problem = Withheld ?? Unfit() ?? (use.IsWritten ? Unwritable() : Unreadable() ?? Unusable());

        // Only an Active loop looks at the permit and writes all its tags.
        var mode = loop?.Options.Mode ?? LoopMode.Active;
        var later = problem is not null && mode != LoopMode.Active && (use.IsWritten ? !use.IsWrittenIn(mode) : use.Use == NodeUse.Permit);
        var when = use.IsWrittenIn(LoopMode.Advisory) ? "Advisory or Active" : "Active";
        var found = tag.Status.IsGood;
        return new(
            key, $"{tag.Node}", found, found ? $"{tag.DataType}" : null, tag.Writable, found ? tag.ValueText : null, later ? null : problem,
            later ? $"{problem} That matters once the loop is {when}." : problem is null ? Caution ?? Lane?.Doubt ?? Doubt() : null, tag.Value.IsUsable && double.IsFinite(Value) ? Reading() : null);
    }

    private string? Reading() =>
        use.IsFlag ? (Value != 0 ? "true" : "false")
        : use.Use == NodeUse.LabTime ? (Value is > 0 and < 1e11 ? $"{DateTimeOffset.UnixEpoch.AddSeconds(Value):u}" : "none")
        : Unit is null && _tag.Scale is null ? null
        : $"{(_tag.Scale is null ? tag.ValueText : $"{Value:G6}")} {Unit}".TrimEnd();

    private string? Unfit() =>
        !tag.Status.IsGood ? $"It was not found ({tag.Status}). Copy its node id from edge browse."
        : tag.PartProblem ?? (tag.IsArray ? $"It is an array, not a single number. {(use.Keys?.Field is null ? "Pick an element with Index." : "Add the element to Field, as in Values[0].")}"
        : tag.DataType == OpcDataType.ExtensionObject && (tag.Value.Status.IsGood || use.Keys?.Field is null)
            ? $"It is a structure, not a single number. {(use.IsWritten ? "Name the member's own node" : "Pick a member with Field, or name the member's own node")}, as edge browse shows."
        : tag.DataType.IsNumeric() || tag.Value.IsNumber || tag.DataType == OpcDataType.ExtensionObject || (use.Use, tag.DataType) is (NodeUse.LabTime, OpcDataType.DateTime) ? null
        : $"It is of type {tag.DataType}, not a single number.");

    /// <summary>Until a first sample has been typed in, its tags may hold anything.</summary>
    private string? Unreadable() =>
        !tag.Readable ? "This user may not read it."
        : use.Use is NodeUse.LabValue or NodeUse.LabTime ? null
        : !tag.Value.Status.IsGood ? $"Its status is {tag.Value.Status}."
        : !tag.Value.IsUsable ? "It holds no finite number."
        : null;

    private string? Unusable() => use.Use switch
    {
        not NodeUse.LabValue when _tag.IsFaultCode(tag.Value.Value) => $"It holds {tag.ValueText}, beyond its Scale, by which an analogue card tells of an overflow or a broken wire.",
        NodeUse.Input when Value < _input!.Min || Value > _input.Max => $"Its value is outside {_input.Min:G4} to {_input.Max:G4} {_input.Unit}.{ScaleHint()}",
        NodeUse.Healthy when Value == 0 => "It says that the device is not well, so the input is unusable. If the tag means a fault, set Invert.",
        _ => Lane?.Problem,
    };

    private string ScaleHint() => _tag.Scale is not null ? " Check its Scale." : tag.DataType.IsInteger() ? " If it holds raw counts, give it a Scale." : "";

    /// <summary>For a tag that suggests a plant whose air goes on and off.</summary>
    private string TurnsHint() =>
        _output?.Kind == OutputKind.OxygenOrRest && IsBoolean ? " To switch the air with it, remove the Output's Min, Max and rate."
        : _output?.Kind == OutputKind.Oxygen && (IsBoolean || (use.Use == NodeUse.Applied && Value == 0))
            ? " If the plant switches its air on and off, use a loop of Type Intermittent."
        : "";

    private string? TurnsDoubt() =>
        _output?.Kind == OutputKind.Oxygen && IsBoolean ? $"It is a Boolean, not a DO setpoint.{TurnsHint()}"
        : _output?.Kind == OutputKind.Switch && use.Use == NodeUse.Setpoint && !IsBoolean
            ? $"It is of type {tag.DataType}, and Edge writes only 0 and 1 to it. If it is a DO setpoint, give the Output's Min and Max."
        : null;

    /// <summary>The raw numbers that the tag must take.</summary>
    private PlcWrite Needed() => use.Use switch
    {
        NodeUse.Setpoint when _output is not null => _tag.Write(_output.Min, _output.Kind.Rests ? 0 : _output.Min, _output.Max),
        NodeUse.Estimate when loop!.Options.UnknownEstimate is { } unknown => new(_tag.Address, 0, Math.Min(unknown, 0), Math.Max(unknown, 1)),
        NodeUse.Status => new(_tag.Address, 0, 0, 4),
        _ => new(_tag.Address, 0, 0, 1),
    };

    private string? Beyond(ValueRange? range, string name)
    {
        // A server keeps a Float tag's range in Floats too.
        var needed = Needed();
        var slack = 1e-6 * Math.Max(Math.Abs(needed.Min), Math.Abs(needed.Max));
        return use.Use is NodeUse.Setpoint or NodeUse.Status && range is var (low, high) && (needed.Min < low - slack || needed.Max > high + slack)
            ? $"Edge may write {needed.Min:G6} to {needed.Max:G6}, but its {name} is {low:G6} to {high:G6}."
            : null;
    }

    private string? Unwritable()
    {
        var needed = Needed();
        return !tag.Writable ? "This user may not write it."
            : tag.IsPacked ? "It is an array of several dimensions or a ByteString, of which Edge cannot write one element."
            : tag.DataType.Range() is var (min, max) && (needed.Min < min || needed.Max > max) ? $"Its type {tag.DataType} cannot hold {needed.Min} to {needed.Max}.{TurnsHint()}"
            : Beyond(tag.InstrumentRange, "InstrumentRange") is { } beyond ? $"{beyond} The server may refuse the rest. Check Min, Max and Scale."
            : null;
    }

    private string? Doubt()
    {
        var (quantity, factor, strength) = _input is not null ? (LoopRules.QuantityOf(_input.Role), _input.Factor, _input.Options.Strength)
            : (_output?.Kind.Quantity ?? loop?.Type.Output, _output?.Factor, loop?.Options.Output?.Strength);

        // The server's unit is that of the raw number, and of the whole structure.
        var hasUnit = Unit is not null && tag.Unit is not null && _tag.Scale is null && use.Keys?.Field is null;
        var isOtherUnit = hasUnit && quantity is { } kind && PlantUnits.Factor(kind, tag.Unit, strength) != factor;
        var isWhole = tag.DataType.IsInteger();
        var halfCount = Math.Abs(_tag.Scale is { } scale ? scale.ToUnit(0.5) - scale.ToUnit(0) : 0.5);
        return _output switch
        {
            _ when use.IsFlag && tag.DataType != OpcDataType.Boolean =>
                $"It is of type {tag.DataType}, not a Boolean, so any value but 0 counts as true. If it is a status word, name the bit with Bit.",
            _ when isOtherUnit => $"The server gives its unit as {tag.Unit}, and the configuration as {Unit}.",
            _ when Beyond(tag.UsualRange, "EURange") is { } beyond => $"{beyond} Some servers refuse the rest. Check Min, Max and Scale.",
            _ when use.Use == NodeUse.Heartbeat && tag.InstrumentRange?.High is { } high && high < OpcAdapter.LargestCount(tag.DataType) =>
                $"Edge counts to the end of its type, {tag.DataType}, but its InstrumentRange ends at {high:G6}. The server may refuse the rest.",
            not null when use.Use == NodeUse.Applied && !_output.Admits(Value) =>
                $"Its value is outside {_output.Min} to {_output.Max}, so Edge would not take over now.{(TurnsHint() is "" ? ScaleHint() : TurnsHint())}",
            not null when TurnsDoubt() is { } doubt => doubt,
            { Kind.Rests: true } when IsBoolean || _output.Kind == OutputKind.Switch => null,
            not null when isWhole && _output.FollowTolerance <= halfCount =>
                $"It holds whole numbers, so set Output:FollowTolerance above {halfCount:G4}, or rounding will look like a PLC that does not follow.",
            _ when isWhole && Unit is not null && _tag.Scale is null && use.Keys?.Bit is null => $"It holds whole numbers, which Edge takes to be {Unit}. If they are raw counts or tenths, give it a Scale.",
            _ => null,
        };
    }
}
