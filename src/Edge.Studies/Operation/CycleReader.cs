using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Service.Recording;
using Edge.Service.Trials;

namespace Edge.Studies.Operation;

/// <summary>
/// Reads what a report needs of one record after another, in the program's own units, whatever layout each was written in.
/// A reading that the loop refused, or does not have, is NaN.
/// </summary>
internal sealed class CycleReader(Gauges gauges)
{
    private LoopLayout? _layout;
    private Column _flow, _inlet, _target, _written, _trial, _request;
    private Column[] _meters = [], _outlets = [];
    private int _state, _reason;

    public DateTimeOffset Time { get; private set; }

    /// <summary>The time that the record stands for.</summary>
    public double Hours { get; private set; }

    /// <summary>Of the resource, in an hour.</summary>
    public double Used { get; private set; }

    /// <summary>m³/h.</summary>
    public double Flow { get; private set; }

    /// <summary>g/h.</summary>
    public double Load { get; private set; }

    /// <summary>mg N/L, one for each of <see cref="Gauges.Channels"/>.</summary>
    public double[] Outlets { get; } = new double[gauges.Channels];

    public double Target { get; private set; }

    /// <summary>Whether the PLC gave the permit and took Edge's setpoint.</summary>
    public bool Permitted { get; private set; }

    /// <summary>Null while Edge controls.</summary>
    public string? WhyNot { get; private set; }

    /// <summary>The stamp of the trial that the record belongs to.</summary>
    public double Trial { get; private set; }

    public void Read(CycleRecord record)
    {
        if (!ReferenceEquals(record.Layout, _layout))
        {
            Locate(_layout = record.Layout);
        }

        // Air and carbon go on being used, and water on flowing, while a probe is cleaned or a filter washed.
        (Time, Hours, Flow) = (record.Time, record.Layout.Period.TotalHours, _flow.In(record, heldToo: true));
        var metered = 0.0;
        foreach (var meter in _meters)
        {
            metered += meter.In(record, heldToo: true);
        }

        Used = gauges.Resource?.PerHour(metered) ?? double.NaN;
        (Load, Target, Trial, Permitted) = (Flow * _inlet.In(record, heldToo: true), _target.In(record), _trial.In(record), _written.In(record) == 1);
        for (var i = 0; i < Outlets.Length; i++)
        {
            Outlets[i] = _outlets[i].In(record);
        }

        var (state, reason) = (_state < 0 ? "" : record.Texts[_state], _reason < 0 ? "Not recorded." : record.Texts[_reason]);
        var atWork = state is nameof(LoopState.Controlling) or nameof(LoopState.Degraded) or nameof(LoopState.Holding) or nameof(LoopState.Estimating);
        WhyNot = atWork && reason != Faults.NotFollowed.Cause ? null
            : state == nameof(LoopState.Shadow) ? "The loop is in Shadow mode."
            : state == nameof(LoopState.Advisory) ? "The loop is in Advisory mode."
            : _request.In(record) == 0 ? Control.Trials.Trial.PlantsTurn
            : state == nameof(LoopState.Tracking) ? "The PLC gives no permit."
            : reason;
    }

    private void Locate(LoopLayout layout)
    {
        var loop = gauges.Loop;
        Column Plain(string name) => new(layout.IndexOfNumber(name), -1, -1, 1);
        Column Scaled(string name, Quantity quantity, double? strength) =>
            Plain(name) is { Number: >= 0 } column ? column with { Factor = PlantUnits.Factor(quantity, layout.Numbers[column.Number].Unit, strength) } : Plain(name);
        Column Probe(Role? input) => input is not { } role ? new(-1, -1, -1, 1)
            : Scaled(layout.IndexOfNumber($"{role}Reading") >= 0 ? $"{role}Reading" : $"{role}", LoopRules.QuantityOf(role), loop.Options.Inputs.GetValueOrDefault(role)?.Strength)
                with
            { Quality = layout.IndexOfText($"{role}Quality"), Correction = layout.IndexOfNumber(LoopRecord.CorrectionOf(role)) };

        var main = gauges.Resource is { CountsHours: true } ? Plain("Applied")
            : gauges.Resource is { Meter: null } ? Scaled("Applied", loop.Type.Output!.Value, loop.Options.Output?.Strength) : Probe(gauges.Resource?.Meter);

        // The zones' meters go by the record's own layout: before there were any, the main one read the whole lane.
        var zones = layout.Numbers.Select(column => column.Name)
            .Where(name => gauges.Resource?.Meter is { } meter && name.StartsWith($"{meter}_", StringComparison.Ordinal))
            .Select(name => Scaled(name, LoopRules.QuantityOf(gauges.Resource!.Meter!.Value), null) with { Quality = layout.IndexOfText($"{name}Quality") })
            .ToList();
        _meters = main.Number < 0 && zones.Count > 0 ? [.. zones] : [main, .. zones];
        (_flow, _inlet) = (Probe(Role.WaterFlow), Probe(gauges.Inlet));
        _outlets = [.. gauges.Outlets.Select(role => Probe(role)), .. gauges.Outlets.Select(role => Probe(role) with { Correction = -1 })];
        (_target, _written, _trial, _request) = (Plain("Target"), Plain("Written"), Plain(TrialLog.Start), Plain(TrialLog.Request));
        (_state, _reason) = (layout.IndexOfText(LoopRecord.State), layout.IndexOfText("Reason"));
    }

    /// <summary>Places in a record, −1 for what it lacks.</summary>
    private readonly record struct Column(int Number, int Quality, int Correction, double Factor)
    {
        public double In(CycleRecord record, bool heldToo = false)
        {
            var quality = Quality < 0 ? null : record.Texts[Quality];

            // A probe at the top of its range counts as that high. To leave it out would hide the worst hours.
            var usable = quality is null or nameof(Control.Signals.Quality.Good) or nameof(Control.Signals.Quality.ToppedOut)
                || (heldToo && quality == nameof(Control.Signals.Quality.Held));
            var correction = Correction >= 0 && double.IsFinite(record.Numbers[Correction]) ? record.Numbers[Correction] : 0;
            return Number >= 0 && usable ? Math.Max(0, Factor * (record.Numbers[Number] + correction)) : double.NaN;
        }
    }
}
