using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>What sets a twin's air, a quarter hour at a time.</summary>
internal interface IDeskControl
{
    /// <summary>Whether it doubts a probe, or has left the air to the plant.</summary>
    bool IsUnsure => false;

    /// <summary>Turns the plant's own settings into its own, in place.</summary>
    /// <param name="oxygen">In each zone, mg/L.</param>
    /// <param name="recycle">m³/d.</param>
    void Set(Span<double> oxygen, ref double recycle);

    /// <summary>Takes the quarter hour that followed.</summary>
    /// <param name="quarter">With the DO, recycle and ammonium of this control.</param>
    void Observe(RecordedQuarter quarter)
    {
    }
}

/// <summary>
/// The plant as it would have been under another control. Its ammonium is the record's, moved by what the model says the other DO
/// would have changed. So rain and upsets stay in, and the model supplies only the difference.
/// </summary>
internal sealed class LaneTwin
{
    /// <summary>Nitrifiers grow on what they remove, and are lost to decay and wasting in about this many days.</summary>
    private const double NitrifierDays = 8;

    /// <summary>Before the record, so that the control has learned and the sludge has answered.</summary>
    private const int SettlingDays = 28;

    private readonly LaneRecord _record;
    private readonly FittedQuarter[] _fit;
    private readonly Modelled[] _own;
    private readonly double _meanNitrified;

    /// <param name="record">The plant's history.</param>
    /// <param name="fit">For each of its quarter hours.</param>
    public LaneTwin(LaneRecord record, FittedQuarter[] fit)
    {
        (_record, _fit, _own) = (record, fit, new Modelled[fit.Length]);
        var model = new ModelLane(record.Lane.Layout.Tanks);
        foreach (var row in Rows)
        {
            _own[row] = Advance(model, row, record.Quarters[row].Flows, record.Quarters[row].Oxygen, growth: 1);
        }

        _meanNitrified = Math.Max(1, _own.Average(quarter => quarter.Nitrified));
        Own = new Outcome(record, record.Quarters, Array.ConvertAll(_own, quarter => quarter.Energy));
    }

    /// <summary>The record itself, with its air by the model's formula.</summary>
    public Outcome Own { get; }

    /// <summary>The record's first days in reverse order, so that they lead into its start with no jump of season, and then all of it.</summary>
    private IEnumerable<int> Rows => Enumerable.Range(0, SettlingDays).Reverse()
        .SelectMany(day => Enumerable.Range(day * LaneRow.PerDay % _fit.Length, LaneRow.PerDay))
        .Concat(Enumerable.Range(0, _fit.Length));

    public Outcome Run(IDeskControl control, CancellationToken stop)
    {
        var model = new ModelLane(_record.Lane.Layout.Tanks);
        var (quarters, energy) = (new RecordedQuarter[_fit.Length], new double[_fit.Length]);
        var unsure = new bool[_fit.Length];
        var growth = 1.0;
        foreach (var row in Rows)
        {
            stop.ThrowIfCancellationRequested();
            var (recorded, own) = (_record.Quarters[row], _own[row]);
            double[] oxygen = [.. recorded.Oxygen];
            var recycle = recorded.Flows.Recycle;
            control.Set(oxygen, ref recycle);

            var flows = recorded.Flows with { Recycle = recycle };
            var other = Advance(model, row, flows, oxygen, growth);

            // dg/dt = (nitrified − g·nitrified under the plant's own control)/(its mean · 8 days)
            growth += (other.Nitrified - (growth * own.Nitrified)) / _meanNitrified * LaneRow.Days / NitrifierDays;

            var ammonium = recorded.Counts ? Moved(recorded.Ammonium, own.Ammonium, other.Ammonium) : other.Ammonium;
            quarters[row] = recorded with { Flows = flows, Oxygen = oxygen, Ammonium = ammonium };
            energy[row] = other.Energy;
            unsure[row] = control.IsUnsure;
            control.Observe(quarters[row]);
        }

        return new Outcome(_record, quarters, energy) { UnsureShare = _record.Mean(row => unsure[row] ? 1 : 0) };
    }

    /// <summary>measured + other − own, but where the ammonium falls, what the model does not explain falls with it.</summary>
    private static double Moved(double measured, double own, double other)
    {
        // A shortfall shrinks in proportion, so the result stays above zero. An excess shrinks as the fit's error does, so peaks stay in.
        var unexplained = measured - own;
        var kept = other >= own ? 1 : unexplained < 0 ? other / own : (1 + other) / (1 + own);
        return other + (kept * unexplained);
    }

    /// <summary>The benchmark's 8 mg/L at 15 °C, which falls by 2 % a degree.</summary>
    private static double Saturation(double celsius) => double.IsNaN(celsius) ? 8 : 8 * Math.Exp(-0.02 * (celsius - 15));

    private Modelled Advance(ModelLane model, int row, LaneFlows flows, double[] zones, double growth)
    {
        Span<double> oxygen = stackalloc double[_record.Lane.Layout.Tanks];
        _record.Lane.ByTank(zones, oxygen);
        var nitrifiers = _fit[row].Nitrifiers with { Capacity = growth * _fit[row].Nitrifiers.Capacity };
        return model.Advance(_fit[row] with { Nitrifiers = nitrifiers }, flows, oxygen, Saturation(_record.Quarters[row].Temperature));
    }
}
