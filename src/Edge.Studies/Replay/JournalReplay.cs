using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Historian.Journal;
using Edge.Service.Recording;

namespace Edge.Studies.Replay;

/// <summary>The first place where a recomputed cycle is not the recorded one.</summary>
internal sealed record Difference(DateTimeOffset Time, string Column, string Recorded, string Recomputed);

/// <summary>The flight recorder's reader: computes recorded cycles again from a checkpoint and their readings, and compares bit for bit.</summary>
internal sealed class JournalReplay
{
    private ControlLoop? _loop;
    private LoopRecord? _record;
    private long _nextCycle;

    /// <summary>Records of this time or later are computed where they lie on the way, but not counted.</summary>
    public DateTimeOffset? To { get; init; }

    public long Compared { get; private set; }

    /// <summary>Records with no unbroken path from a checkpoint, because the journal dropped something before them.</summary>
    public long Skipped { get; private set; }

    public Difference? FirstDifference { get; private set; }

    /// <summary>The loop as far as it could be followed.</summary>
    public ControlLoop? Reached { get; private set; }

    /// <param name="entries">A checkpoint, then records and later checkpoints in order.</param>
    /// <param name="from">Earlier records are computed, to get there, but not counted.</param>
    /// <param name="recomputed">Is given each counted cycle.</param>
    /// <param name="stop">Ends the work.</param>
    public void Run(IEnumerable<JournalEntry> entries, DateTimeOffset? from, Action<DateTimeOffset, LoopRecord> recomputed, CancellationToken stop)
    {
        foreach (var entry in entries.TakeWhile(_ => FirstDifference is null))
        {
            stop.ThrowIfCancellationRequested();
            if (entry is Checkpoint checkpoint)
            {
                Resume(checkpoint);
            }
            else if (entry is CycleRecord recorded && Recompute(recorded) is var record && !(recorded.Time < from || recorded.Time >= To))
            {
                (Compared, Skipped) = record is null ? (Compared, Skipped + 1) : (Compared + 1, Skipped);
                if (record is not null)
                {
                    FirstDifference = Compare(recorded, record);
                    recomputed(recorded.Time, record);
                }
            }
        }
    }

    private static Difference? Compare(CycleRecord recorded, LoopRecord record)
    {
        // By name, since a later release may have more columns.
        for (var i = 0; i < recorded.Numbers.Length; i++)
        {
            var name = recorded.Layout.Numbers[i].Name;
            var at = i < record.Numbers.Length && record.Layout.Numbers[i].Name == name ? i : record.Layout.IndexOfNumber(name);
            if (at >= 0 && !recorded.Numbers[i].Equals(record.Numbers[at]) && !IsLumped(recorded.Layout, name))
            {
                return new Difference(recorded.Time, name, $"{recorded.Numbers[i]:R}", $"{record.Numbers[at]:R}");
            }
        }

        for (var i = 0; i < recorded.Texts.Length; i++)
        {
            var name = recorded.Layout.Texts[i];
            var at = i < record.Texts.Length && record.Layout.Texts[i] == name ? i : record.Layout.IndexOfText(name);
            if (at >= 0 && recorded.Texts[i] != record.Texts[at])
            {
                return new Difference(recorded.Time, name, recorded.Texts[i], record.Texts[at]);
            }
        }

        return null;
    }

    /// <summary>A journal without columns for a setpoint's further parts has those parts inside its first two.</summary>
    private static bool IsLumped(LoopLayout layout, string column) =>
        column is nameof(SetpointPart.Feedforward) or nameof(SetpointPart.Feedback)
        && layout.IndexOfNumber(LoopRecord.ColumnOf(SetpointPart.Handover)) < 0;

    /// <summary>A loop that is in step passes a checkpoint by, so that the whole stretch is one calculation.</summary>
    private void Resume(Checkpoint checkpoint)
    {
        try
        {
            var saved = SavedLoop.Read(checkpoint.State);
            if (_loop is null || saved.Cycle == 0 || saved.Cycle != _nextCycle)
            {
                Reached = _loop = saved.Restore(saved.Options);
                _loop.Time = checkpoint.Time;
                (_record, _nextCycle) = (new LoopRecord(_loop), saved.Cycle);
            }
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"The journal's checkpoint of {checkpoint.Time.UtcDateTime:u} {error.Message}.", error);
        }
    }

    private LoopRecord? Recompute(CycleRecord recorded)
    {
        if (_loop is null || CycleInputs.Read(recorded.Readings, _loop.Readings) is not { } inputs || inputs.Cycle != _nextCycle++)
        {
            _loop = null;
            return null;
        }

        _loop.Time = recorded.Time;
        _loop.Step(inputs.Elapsed);
        _loop.Confirm(inputs.SetpointsAccepted);
        _loop.Finish(inputs.HeartbeatAccepted);
        _record!.Fill();
        return _record;
    }
}
