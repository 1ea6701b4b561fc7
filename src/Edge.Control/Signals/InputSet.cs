using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Control.Probes;
using Edge.Estimators.State;

namespace Edge.Control.Signals;

/// <summary>All inputs of one loop, and what their health adds up to.</summary>
internal sealed class InputSet(LoopInput[] inputs) : IPersistent
{
    private readonly bool _subtractsNitrite = inputs.Count(input => input.Role is Role.NOxOut or Role.NitriteOut) == 2;

    public LoopInput[] All => inputs;

    /// <summary>An input that the loop needs and that has no fallback left.</summary>
    public LoopInput? Lost { get; private set; }

    /// <summary>An input that the loop can do without, and that has been unusable for longer than its time limit.</summary>
    public LoopInput? GivenUp { get; private set; }

    /// <summary>An input that is on its fallback.</summary>
    public LoopInput? OnFallback { get; private set; }

    /// <summary>False when a wash began before some feedforward input had given a value.</summary>
    public bool FeedforwardKnown { get; private set; }

    /// <summary>Null when the loop has no Target input; NaN while that input has no value.</summary>
    public double? MovingTarget => Array.Find(inputs, input => input.Role == Role.Target)?.Signal.Value;

    /// <summary>The role under which a law sees an input.</summary>
    public static Role SeenAs(Role role) => role switch { Role.NOxIn => Role.NitrateIn, Role.NOxOut => Role.NitrateOut, _ => role };

    public static Role? SeenAs(Role? role) => role is { } one ? SeenAs(one) : null;

    public void Update(ReadOnlySpan<Reading> readings, TimeSpan elapsed, bool stale, bool hold, bool wash)
    {
        (Lost, GivenUp, OnFallback, FeedforwardKnown) = (null, null, null, true);
        for (var i = 0; i < inputs.Length; i++)
        {
            var input = inputs[i];
            input.Update(readings[i], elapsed, stale, held: wash || (hold && input.Use == InputUse.Feedback));
            if (input.IsSpent && input.Use != InputUse.Auxiliary)
            {
                Lost ??= input;
            }
            else if (input.IsSpent)
            {
                GivenUp ??= input;
            }
            else if (input.IsUnusable && input.Role != Role.Power)
            {
                // No law reads the power, so its loss is no fallback.
                OnFallback ??= input;
            }

            FeedforwardKnown &= input.Use != InputUse.Feedforward || input.Signal.HasValue;
        }
    }

    /// <summary>Takes in the laboratory's news and corrects the readings. Call it after <see cref="Update"/>.</summary>
    public void Correct(in ProbeCycle cycle, LabPost post)
    {
        post.BeginCycle();
        foreach (var input in inputs)
        {
            input.Correct(cycle, post);
        }
    }

    public void Fill(LawInput law)
    {
        foreach (var input in inputs)
        {
            law[SeenAs(input.Role)] = input.Signal;
        }

        // nitrate = NOx − nitrite. While the nitrite probe is out, the nitrate is not known either.
        if (law[Role.NitrateOut] is { HasValue: true } nox && _subtractsNitrite)
        {
            var nitrite = law[Role.NitriteOut];
            law[Role.NitrateOut] = nitrite.IsMeasured ? nox with { Value = Math.Max(0, nox.Value - nitrite.Value) } : Signal.None;
        }
    }

    /// <summary>What a zone's own instrument has measured in this sample; NaN if nothing.</summary>
    public double Measured(Role role, string zone)
    {
        foreach (var input in inputs)
        {
            if (input.Role == role && input.Zone == zone && input.Signal.IsMeasured)
            {
                return input.Signal.Value;
            }
        }

        return double.NaN;
    }

    public void Report(AlarmBoard alarms)
    {
        foreach (var input in inputs)
        {
            if (input.IsUnusable || input.IsSpent)
            {
                alarms.Observe(input.Alarm);
            }
            else if (input.Quality == Quality.Held)
            {
                alarms.Keep(input.AlarmCode);
            }

            input.Watch?.Report(alarms);
        }
    }

    public void Persist(StateArchive archive)
    {
        foreach (var input in inputs)
        {
            archive.Learned(input.Name, input, $"what was known of the {input.Name} probe", $"Inputs:{input.Name}");
        }
    }
}
