namespace Edge.Control.Probes;

/// <summary>What became of a line in a probe's book. The numbers up to <see cref="Step"/> are stored; the fit gives the rest.</summary>
internal enum Verdict
{
    Waiting,
    Used,
    Future,
    NoReading,
    Held,
    Impossible,
    Recalibrated,
    Step,
    Withdrawn,
    Outlier,
    WithinBound,
    Afresh,
    Refuted,
}

/// <summary>A line in a probe's book: a grab sample, or a recalibration. Numbers are in the input's unit.</summary>
/// <param name="Time">Of the bottle or the recalibration, in whole seconds.</param>
/// <param name="Verdict">Whether it can be compared with the probe.</param>
/// <param name="Value">The laboratory's result.</param>
/// <param name="Qualifier">Whether that is a limit.</param>
/// <param name="Reading">The probe's raw reading of the same water.</param>
/// <param name="IsWithdrawn">It counts for nothing.</param>
internal sealed record Sample(DateTimeOffset Time, Verdict Verdict, double Value = double.NaN, Qualifier Qualifier = Qualifier.None, double Reading = double.NaN, bool IsWithdrawn = false)
{
    /// <summary><see cref="StepWatch.LastChance"/> when the sample was compared.</summary>
    public double LastChance { get; init; }

    /// <summary>The result that a correction by hand has replaced. A sheet that still has it changes nothing.</summary>
    public double Overruled { get; init; } = double.NaN;

    public bool IsRecalibration => Verdict is Verdict.Recalibrated or Verdict.Step;

    /// <summary>The line of a result's time, once that result is given.</summary>
    /// <param name="known">That line before; null if there was none.</param>
    public static Sample After(Sample? known, LabEntry entry)
    {
        if (known is null)
        {
            return new Sample(entry.Time, Verdict.Waiting, entry.Value, entry.Qualifier);
        }

        var isSame = (known.Value, known.Qualifier) == (entry.Value, entry.Qualifier);
        var replaced = known with { Value = entry.Value, Qualifier = entry.Qualifier, IsWithdrawn = false, Overruled = double.NaN };
        if (entry.Action == LabAction.Listed)
        {
            return isSame || entry.Value == known.Overruled ? known : replaced;
        }

        return replaced with { Overruled = isSame || !double.IsNaN(known.Overruled) ? known.Overruled : known.Value };
    }

    public static string Spell(double result, Qualifier qualifier) => $"{qualifier switch { Qualifier.Below => "<", Qualifier.Above => ">", _ => "" }}{result:G4}";

    /// <summary>The filter's time.</summary>
    public static double DayOf(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalDays;

    public static DateTimeOffset ToSecond(DateTimeOffset time) => DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds());

    public static string Explain(Verdict verdict) => verdict switch
    {
        Verdict.Waiting => "Waiting for the probe to show that water.",
        Verdict.Used => "Used.",
        Verdict.Future => "Set aside: its time lay in the future. Check the clock and the time zone.",
        Verdict.NoReading => "Set aside: Edge has no usable reading of that time.",
        Verdict.Held => "Set aside: it was taken during a hold or a wash.",
        Verdict.Impossible => "Set aside: the number is negative, or beyond the input's Max.",
        Verdict.Recalibrated => "The probe was recalibrated, so its error is judged afresh.",
        Verdict.Step => "The reading stepped by about its error. That is taken for a recalibration, until a sample says otherwise.",
        Verdict.Withdrawn => "Withdrawn.",
        Verdict.Outlier => "Set aside: it is far from what the other samples lead to expect. It counts only if the next one agrees.",
        Verdict.WithinBound => "It gives only a bound, which the estimate already meets.",
        Verdict.Afresh => "It agrees with the raw reading and not with the earlier error. That is taken for a recalibration, until a sample says otherwise.",
        _ => "This looked like a recalibration, but a later sample showed the old error.",
    };
}
