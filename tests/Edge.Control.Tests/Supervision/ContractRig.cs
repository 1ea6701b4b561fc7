using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tests.Loops;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Supervision;

/// <summary>Plays the PLC, the probes and a wayward law, and asserts every clause of the contract in every cycle.</summary>
internal sealed class ContractRig
{
    private const int HoldCycles = 20;
    private const double Rounding = 1e-9;

    private readonly FaultSequence _plan;
    private readonly Random _random;
    private readonly TimeSpan _period;
    private readonly ScriptedLoopType _type = new();
    private readonly LoopOptions _options = ScriptedLoopType.Options();
    private readonly ProbeWitness _feedback;
    private readonly ProbeWitness _feedforward;
    private readonly ProbeWitness _auxiliary;
    private readonly double[] _plcSetpoint;
    private readonly double[] _written;

    // The values from which a setpoint may go on after a wash.
    private readonly List<double>[] _beforeWash;

    private ControlLoop _loop;
    private Trouble _now;
    private double _wanted;
    private bool _lawRan;
    private (Signal Feedback, Signal Feedforward, Signal Auxiliary, bool Hold, bool Wash) _seen;
    private bool _inControl;
    private int _probation;
    private int _heldFor;
    private TimeSpan _sinceWash = TimeSpan.FromDays(1);

    public ContractRig(FaultSequence plan)
    {
        (_plan, _random, _period) = (plan, new Random(plan.Seed), TimeSpan.FromSeconds(plan.PeriodSeconds));
        (_feedback, _feedforward, _auxiliary) = (new(_period, _random), new(_period, _random), new(_period, _random));
        _options = _options with
        {
            Mode = plan.Active ? LoopMode.Active : LoopMode.Shadow,
            SamplePeriod = _period,

            // Near the readings, so that none of them is a high outlet.
            Target = 5,
            Inputs = new() { [ScriptedLoopType.Feedback] = _feedback.Options, [ScriptedLoopType.Feedforward] = _feedforward.Options, [ScriptedLoopType.Auxiliary] = _auxiliary.Options },
            Output = new OutputOptions { Unit = "kg/d", Min = plan.Min, Max = Max, MaxChangePerMinute = Step / _period.TotalMinutes },
            Zones = plan.Zoned ? new() { ["second"] = new ZoneOptions() } : [],
            Handshake = new HandshakeOptions { HoldFor = HoldCycles * _period },
        };
        _type.Script = Law;
        _loop = new ControlLoop("rig", _options, _type);
        _plcSetpoint = [.. _loop.Outputs.Select(_ => Inside())];
        _written = new double[_plcSetpoint.Length];
        _beforeWash = [.. _loop.Outputs.Select(_ => new List<double>())];
    }

    private double Max => _plan.Min + _plan.Span;

    private double Step => _plan.Span * _plan.StepShare;

    private bool Live => !Has(Trouble.LinkLost | Trouble.PlcStopped);

    private bool Permit => Live && !Has(Trouble.NoPermit | Trouble.PermitBad);

    private bool Hold => Live && Has(Trouble.Hold) && !Has(Trouble.HoldBad);

    private bool Wash => Live && Has(Trouble.Wash) && !Has(Trouble.WashBad);

    private bool AfterWash => _sinceWash <= TimeSpan.FromSeconds(30) + (3 * _period);

    public void Play()
    {
        foreach (var episode in _plan.Episodes)
        {
            _wanted = _plan.Min + (_plan.Span * ((3 * _random.NextDouble()) - 1));
            for (var i = 0; i < episode.Cycles; i++)
            {
                Cycle(episode.Trouble, episode.Probe);
            }
        }

        // Whatever happened, Edge comes back by itself.
        for (var i = 0; i < 5; i++)
        {
            Cycle(Trouble.None, default);
        }

        Assert.Equal(_plan.Active, _loop.SetpointAccepted);
    }

    private bool Has(Trouble any) => (_now & any) != 0;

    private double Inside() => _plan.Min + (_plan.Span * (0.1 + (0.8 * _random.NextDouble())));

    private double AppliedAt(int output) => Has(Trouble.Wash) ? 0 : _plcSetpoint[output];

    private void Cycle(Trouble trouble, ProbeFault probe)
    {
        _now = trouble;
        var cycles = Has(Trouble.Overrun) ? _random.Next(2, 6) : 1;
        if (Has(Trouble.Restart))
        {
            var saved = StateArchive.Save(_loop);
            StateArchive.Restore(_loop = new ControlLoop("rig", _options, _type), saved);
            _loop.Release();
        }

        Present(probe, cycles);

        // After three periods the watchdog has tripped.
        _inControl &= !Has(Trouble.Restart) && cycles < 3;
        _lawRan = false;
        _loop.Step(cycles * _period);
        var writes = _loop.WritesSetpoint;
        var beats = _loop.Confirm(!Has(Trouble.SetpointRefused));
        _loop.Finish(!Has(Trouble.HeartbeatRefused));

        var failed = CheckWhoWrites(writes, beats);
        for (var i = 0; i < _written.Length && writes; i++)
        {
            CheckSetpoint(i, _loop.Outputs[i].Setpoint);
        }

        var refused = (writes && Has(Trouble.SetpointRefused)) || (beats && Has(Trouble.HeartbeatRefused));
        CheckStatus(failed || refused);
        _inControl = writes && !refused;
        for (var i = 0; i < _written.Length; i++)
        {
            _written[i] = _loop.Outputs[i].Setpoint;
            _beforeWash[i].RemoveAll(_ => !AfterWash && Live && !Has(Trouble.WashBad | Trouble.AppliedBad));
            _beforeWash[i].AddRange([Wash ? double.NaN : AppliedAt(i), _inControl ? _written[i] : double.NaN]);
            _plcSetpoint[i] = writes && !Has(Trouble.SetpointRefused | Trouble.PlcIgnoresSetpoint) ? _written[i] : Inside();
        }
    }

    private void Present(ProbeFault probe, int cycles)
    {
        var readings = _loop.Readings;
        readings.Link = Has(Trouble.LinkLost) ? LinkState.Lost : Has(Trouble.PlcStopped) ? LinkState.Stopped : LinkState.Up;
        readings.Permit = new Reading(Has(Trouble.NoPermit) ? 0 : 1, !Has(Trouble.PermitBad));
        readings.Hold = new Reading(Has(Trouble.Hold) ? 1 : 0, !Has(Trouble.HoldBad));
        readings.Wash = new Reading(Has(Trouble.Wash) ? 1 : 0, !Has(Trouble.WashBad));
        _plcSetpoint[0] = cycles >= 3 && _random.Next(2) == 0 ? Inside() : _plcSetpoint[0];
        _plcSetpoint[^1] = Has(Trouble.PlcOutsideLimits) ? (_plan.Min > 0 && _random.Next(2) == 0 ? _plan.Min / 2 : Max * 1.2) : _plcSetpoint[^1];
        for (var i = 0; i < _plcSetpoint.Length; i++)
        {
            readings.Applied[i] = new Reading(AppliedAt(i), !Has(Trouble.AppliedBad) || i > 0);
        }

        readings[ScriptedLoopType.Feedback] = _feedback.Next(Has(Trouble.FeedbackFault) ? probe : null, cycles, Live, Hold || Wash);
        readings[ScriptedLoopType.Feedforward] = _feedforward.Next(Has(Trouble.FeedforwardFault) ? probe : null, cycles, Live, Wash);
        readings[ScriptedLoopType.Auxiliary] = _auxiliary.Next(Has(Trouble.AuxiliaryFault) ? probe : null, cycles, Live, Wash);
        _heldFor = Hold || Wash ? _heldFor + (cycles > 3 ? 1 : cycles) : Live ? 0 : _heldFor;
        _sinceWash = Wash ? TimeSpan.Zero : _sinceWash + (cycles * _period);
    }

    private void Law(LawInput input, LawOutput output)
    {
        _lawRan = true;
        Array.Fill(output.Setpoints, Has(Trouble.LawGivesNaN) ? double.NaN : _wanted / 24);
        output.Estimates[0] = Has(Trouble.LawGivesInfiniteEstimate) ? double.NegativeInfinity : 0;
        _seen = (input[ScriptedLoopType.Feedback], input[ScriptedLoopType.Feedforward], input[ScriptedLoopType.Auxiliary], input.Hold, input.Wash);
        if (Has(Trouble.LawThrows))
        {
            throw new InvalidOperationException("scripted");
        }
    }

    /// <returns>Whether the loop had to fail.</returns>
    private bool CheckWhoWrites(bool writes, bool beats)
    {
        var handshakeLost = Has(Trouble.HoldBad | Trouble.WashBad) || (_plan.Active && Has(Trouble.PermitBad | Trouble.AppliedBad));
        var blocked = !Live || handshakeLost || _feedback.Spent || _feedforward.Spent || _heldFor > HoldCycles;
        if (_lawRan)
        {
            // Clauses 4, 5 and 7: a law sees usable readings, the last good value of a feedforward input, and nothing else.
            static Signal Usable(ProbeWitness probe) => probe.Usable ? Signal.Measured(probe.LastGood) : Signal.None;
            Assert.False(blocked, "The law ran with no fallback left.");
            Assert.Equal((Usable(_feedback), new Signal(_feedforward.LastGood, _feedforward.Usable), Usable(_auxiliary), Hold, Wash), _seen);
            _probation = Has(Trouble.LawThrows | Trouble.LawGivesInfiniteEstimate) || (Has(Trouble.LawGivesNaN) && !Wash) ? 3 : Math.Max(0, _probation - 1);
        }

        var outside = Enumerable.Range(0, _written.Length).Any(i => AppliedAt(i) < _plan.Min || AppliedAt(i) > Max);
        var takeover = _plan.Active && Permit && !_inControl && !blocked;
        var barred = takeover && (AfterWash ? _loop.Reason.Contains("outside Edge's limits", StringComparison.Ordinal) : outside);
        var failed = blocked || barred || (_lawRan && _probation > 0);

        // Clauses 1, 3 and 5.
        Assert.False(writes && !(_plan.Active && Permit && !failed), "A setpoint was written without leave.");
        Assert.False(beats && (!_plan.Active || failed || (writes ? Has(Trouble.SetpointRefused) : Permit)), "The heartbeat ran without having been earned.");
        Assert.True(writes || !_plan.Active || !Permit || failed || (AfterWash && !_inControl), "The loop could have controlled, and did not.");
        Assert.True(beats || !_plan.Active || failed || (writes ? Has(Trouble.SetpointRefused) : Permit), $"The heartbeat stopped for no reason: {_loop.Reason}");
        if (barred && _probation == 0)
        {
            Assert.Contains(_loop.Alarms.Active, alarm => alarm.Code == "takeover-refused");
        }

        return failed;
    }

    // Clauses 2 and 7.
    private void CheckSetpoint(int output, double setpoint)
    {
        var (applied, slack) = (AppliedAt(output), Step * (1 + Rounding));
        Assert.InRange(setpoint, _plan.Min, Max);
        if (!_inControl)
        {
            double[] origins = AfterWash ? [Wash ? double.NaN : applied, .. _beforeWash[output]] : [applied];
            Assert.Contains(origins, origin => Math.Abs(setpoint - origin) <= (Wash ? 0 : slack));
            return;
        }

        Assert.InRange(Math.Abs(setpoint - _written[output]), 0, Wash ? 0 : slack);
        if (_sinceWash == _period && applied <= _written[output])
        {
            // It resumes from the frozen value, however far the pump is from it: nothing but the law moves it down.
            Assert.True(setpoint >= Math.Min(_wanted, _written[output]) - Rounding, "The setpoint fell after a wash.");
        }
        else if (!AfterWash)
        {
            var lead = (Step * Math.Max(1, 3 / _plan.PeriodSeconds)) + (0.02 * _plan.Span) + Rounding;
            Assert.True(Math.Abs(setpoint - applied) <= Math.Max(lead, Math.Abs(_written[output] - applied)), "The setpoint ran away from what the PLC applies.");
        }
    }

    // Clause 6. A setpoint that is not followed is a fallback too.
    private void CheckStatus(bool failed)
    {
        var expected = failed ? LoopStatus.Failure
            : Hold || Wash ? LoopStatus.FunctionCheck
            : _feedback.OnFallback || _feedforward.OnFallback || _auxiliary.OnFallback || _loop.Reason.Contains("applies another", StringComparison.Ordinal) ? LoopStatus.OutOfSpecification
            : _auxiliary.Spent ? LoopStatus.MaintenanceRequired
            : LoopStatus.Normal;
        Assert.Equal(expected, _loop.Status);
        Assert.Equal(!_plan.Active, _loop.State == LoopState.Shadow);
        Assert.Equal(_plan.Active && failed, _loop.State == LoopState.FallenBack);
        Assert.NotEmpty(_loop.Reason);
    }
}
