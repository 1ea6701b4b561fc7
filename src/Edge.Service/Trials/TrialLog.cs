using Edge.Control.Loops;
using Edge.Control.Trials;
using Edge.Historian.Exports;
using Edge.Historian.Journal;
using Edge.Service.Recording;
using Microsoft.Extensions.Logging;

namespace Edge.Service.Trials;

/// <summary>What a trial leaves in the journal, and how it is found there again.</summary>
internal static class TrialLog
{
    /// <summary>The columns of a loop with a Trial. The first two have values only while it lasts.</summary>
    public const string Start = "TrialStart", Block = "TrialBlock", Request = "Request";

    public static IReadOnlyList<NumberColumn> Columns(ControlLoop loop) => loop.Trial is null ? [] : [new(Start, "s"), new(Block, ""), new(Request, "")];

    /// <summary>Unix seconds, by which each record names its trial.</summary>
    public static double Stamp(TrialSchedule schedule) => schedule.Start.ToUnixTimeMilliseconds() / 1000.0;

    public static void Fill(Trial trial, Span<double> numbers) => (numbers[0], numbers[1], numbers[2]) =
        (trial.Block is null ? double.NaN : Stamp(trial.Schedule!), trial.Block + 1 ?? double.NaN, trial.Requests ? 1 : 0);

    /// <summary>The loop as of its last checkpoint at or before a time, or else its first; null if it has none.</summary>
    public static SavedLoop? SavedAt(JournalReader journal, string loop, DateTimeOffset time)
    {
        if (journal.Replay(loop, time, time).FirstOrDefault() is not Checkpoint checkpoint)
        {
            return null;
        }

        try
        {
            return SavedLoop.Read(checkpoint.State);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"The journal's checkpoint of {checkpoint.Time.UtcDateTime:u} {error.Message}.", error);
        }
    }

    /// <summary>
    /// Gives a loop whose state was lost the schedule that the journal has, so that its trial does not start again.
    /// If the disk hangs the trial is suspended, since a new schedule would put an end to the one that may be there.
    /// </summary>
    /// <returns>Whether the trial is no longer as it was constructed.</returns>
    public static bool Recall(ControlLoop loop, string journalFile, DiskWait disk)
    {
        if (loop.Trial is not { Schedule: null } trial)
        {
            return false;
        }

        trial.Suspended = false;
        try
        {
            var saved = disk.Use(journalFile, () => BeforeSuspension(new JournalReader(Path.GetDirectoryName(journalFile)!), loop.Name));
            trial.Schedule = saved is not null && saved.Options.Type == loop.Options.Type ? TrialSchedule.In(saved.State) : null;
        }
        catch (DiskHangsException)
        {
            trial.Suspended = true;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            // There is no journal yet, or it has an alarm of its own. The trial starts now.
        }

        return trial.Schedule is not null || trial.Suspended;
    }

    public static void Announce(EventLog events, DateTimeOffset time, string loop, TrialSchedule schedule) => events.Note(
        LogLevel.Information, time, loop, "trial",
        $"The trial runs from {Spell.Time(schedule.Start.UtcDateTime)} to {Spell.Time(schedule.End.UtcDateTime)}, in {schedule.Blocks} blocks of {Spell.Duration(schedule.Block)}. " +
        $"Edge has each E, and the plant's own control each P: {schedule.Turns()}.");

    /// <summary>The last checkpoint that can tell whether there is a schedule.</summary>
    private static SavedLoop? BeforeSuspension(JournalReader journal, string loop)
    {
        var saved = SavedAt(journal, loop, DateTimeOffset.MaxValue);
        while (saved is not null && Trial.IsSuspendedIn(saved.State) && SavedAt(journal, loop, saved.Time.AddTicks(-1)) is { } earlier && earlier.Time < saved.Time)
        {
            saved = earlier;
        }

        return saved;
    }
}
