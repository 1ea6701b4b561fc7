using Edge.Control.Alarms;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>Whether one witness's word stands against an input.</summary>
internal sealed class Suspicion(Witness witness, LoopInput input, string meanwhile) : IPersistent
{
    private const int RetrialEveryDays = 3;
    private const string Retrials = "Now and then it returns to the usual day alone, to try the probe again.";

    // 0 while the input is believed.
    private int _quietLeft;

    // For how long it has been accused in a row, or how long the suspicion has stood.
    private int _hours;
    private long _since;

    public Witness Witness => witness;

    public LoopInput Input => input;

    public bool Stands => _quietLeft > 0;

    /// <summary>Every third day, and while the witness is quiet.</summary>
    public bool IsOnRetrial => witness.NeedsUsualDay && (_quietLeft < witness.QuietHours || (_hours / Trace.Day) % RetrialEveryDays == RetrialEveryDays - 1);

    /// <summary>No sample can clear a meter's name. So what it has read for four weeks is taken for the plant's new normal.</summary>
    public bool HasLapsed => Stands && input.Watch is null && _hours > 28 * Trace.Day;

    public AlarmKind Alarm => field ??= GuardAlarms.Suspect(input, witness.Why, witness.NeedsUsualDay ? $"{meanwhile} {Retrials}" : meanwhile);

    public void Hear(Diary diary, DateTimeOffset now)
    {
        var accuses = witness.Accuses(diary, Stands);
        if (Stands)
        {
            _hours++;
            _quietLeft = accuses switch { true => witness.QuietHours, false => _quietLeft - 1, null => _quietLeft };
            _hours = Stands ? _hours : 0;
        }
        else if (accuses is { } accused && !double.IsNaN(diary[witness.Role].Hours[0]))
        {
            // An instrument that gives no reading has an alarm of its own, and could never clear its name.
            _hours = accused ? _hours + 1 : 0;
            if (_hours > witness.PatienceHours)
            {
                (_quietLeft, _hours, _since) = (witness.QuietHours, 0, now.ToUnixTimeSeconds());
            }
        }
    }

    /// <summary>A recalibration since it began, or a grab sample that agrees with the probe.</summary>
    public Sample? Acquittal() => Stands ? Acquittal(input, _since) : null;

    /// <summary>The same since a moment in Unix seconds.</summary>
    public static Sample? Acquittal(LoopInput input, long since)
    {
        var lines = input.Watch?.Lines;
        for (var i = 0; i < lines?.Count; i++)
        {
            var line = lines[i];
            if (!line.IsWithdrawn && line.Time.ToUnixTimeSeconds() >= since && (line.Verdict == Verdict.Recalibrated || Agrees(input, line)))
            {
                return line;
            }
        }

        return null;
    }

    public void End() => (_quietLeft, _hours) = (0, 0);

    public void Persist(StateArchive archive)
    {
        archive.Value("quietLeft", ref _quietLeft);
        archive.Value("hours", ref _hours);
        archive.Value("since", ref _since);
    }

    /// <summary>On the safe side the true value is often within the probe's tolerance of zero, so a small one must agree in proportion.</summary>
    private static bool Agrees(LoopInput input, Sample line)
    {
        var tolerance = input.Watch!.Tolerance;
        var allowed = Math.Min(Math.Max(tolerance, 0.15 * line.Value), (0.2 * tolerance) + (0.4 * line.Value));
        return line is { Verdict: Verdict.Used, Qualifier: Qualifier.None } && Math.Abs(line.Reading - line.Value) <= allowed;
    }
}
