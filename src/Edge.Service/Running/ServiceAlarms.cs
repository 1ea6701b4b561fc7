using Edge.Control.Alarms;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Notifying;

namespace Edge.Service.Running;

/// <summary>What can be wrong with the service itself. None of it stops control. Each is raised with its own cause in place of the general one.</summary>
internal sealed class ServiceAlarms
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private long _unsentDeleted, _rejected, _replaced;

    public static AlarmKind Journal { get; } = Kind("journal", "The journal cannot be written, or the disk is too slow.", "Control goes on meanwhile.");

    public static AlarmKind JournalReplaced { get; } =
        Kind("journal-replaced", "The journal was damaged or removed, and a new one was started.", "Check the disk, and who else uses the data directory.") with { OffDelay = TimeSpan.FromHours(1) };

    public static AlarmKind DataDirectory { get; } =
        Kind("data-directory", "The data directory cannot be written.", "Check the disk and its permissions. Control goes on, but nothing keeps a second Edge out.");

    public static AlarmKind DiskHangs { get; } = Kind("disk-hangs", "The disk does not answer for a file.", "Check the disk, or the network that it is on. Edge goes on without that file.");

    public static AlarmKind TrialSuspended { get; } = Kind(
        "trial-suspended", "A trial's schedule could not be read in time, so no turns are taken.", "Edge controls meanwhile. Mend the disk and restart Edge, and the trial goes on.");

    public static AlarmKind StateNotSaved { get; } =
        Kind("state-not-saved", "What a loop has learned cannot be saved.", "Check the disk's free space and permissions. Control goes on meanwhile.");

    public static AlarmKind Retention { get; } = Kind("retention", "Records that InfluxDB has not accepted fill half of the journal.", "Control goes on meanwhile.");

    public static AlarmKind RecordsLost { get; } =
        Kind("records-lost", "The journal is at its size limit, and is deleting records that InfluxDB never got.", "Bring InfluxDB back, or raise Journal:MaxMegabytes.");

    public static AlarmKind NoDashboard { get; } = Kind("no-dashboard", "The dashboard's keys, password, certificate or port cannot be used.", "Control goes on without the dashboard.");

    public static AlarmKind NoInflux { get; } = Kind("no-influx", "InfluxDB's keys, or the files that they name, cannot be used.", "Control goes on, and records wait in the journal.");

    public static AlarmKind Influx { get; } =
        Kind("influx", "InfluxDB does not take records.", "Records wait in the journal, and are sent when it is back.") with { Priority = AlarmPriority.Low, OnDelay = Minute };

    public static AlarmKind InfluxRejects { get; } =
        Kind("influx-rejects", "InfluxDB rejects some points.", "They stay in the journal. Once the cause is mended, edge resend sends them.") with { Priority = AlarmPriority.Low };

    public static AlarmKind PartFailed { get; } =
        Kind("part-failed", "A defect has stopped the forwarding, the notifications or the intake of samples.", "Control goes on. Keep the log, and restart Edge.");

    public static IEnumerable<AlarmKind> Examples => [Certificate(null), Certificate("PLC"), WrongKey("SECTION"), NotSent("RECEIVER"), NotKept("RECEIVER")];

    public AlarmBoard Board { get; } = new();

    /// <param name="kind">The alarm.</param>
    /// <param name="cause">Null while the condition does not stand.</param>
    public void Observe(AlarmKind kind, string? cause)
    {
        if (cause is not null)
        {
            Board.Observe(kind with { Cause = cause });
        }
    }

    public void Observe(JournalHealth journal)
    {
        Observe(Journal, journal.Problem);
        Observe(Retention, journal.RetentionWarning);
        Observe(RecordsLost, Grew(ref _unsentDeleted, journal.UnsentDeleted) ? RecordsLost.Cause : null);
        Observe(JournalReplaced, Grew(ref _replaced, journal.Replaced?.Count ?? 0) ? journal.Replaced!.Reason : null);
    }

    public void Observe(InfluxHealth influx)
    {
        Observe(Influx, influx.Problem);
        Observe(InfluxRejects, Grew(ref _rejected, influx.Rejected) ? $"{InfluxRejects.Cause} {influx.LastRejection}" : null);
    }

    public void Observe(Dispatcher receiver)
    {
        Observe(NotSent(receiver.Name) with { OnDelay = receiver.SetUpProblem is null ? Minute : default }, receiver.SetUpProblem ?? receiver.SendProblem);
        Observe(NotKept(receiver.Name), receiver.Queue.Problem ?? receiver.Queue.TakeLoss());
    }

    public void ObserveKeys(Extra settings) => Observe(WrongKey(settings.Section.Split(':')[^1]), settings.WrongKeys.Count > 0 ? settings.Prepare() : null);

    /// <param name="plc">Null for Edge's own.</param>
    /// <param name="expires">Null if there is none.</param>
    /// <param name="now">The computer's time.</param>
    public void ObserveCertificate(string? plc, DateTimeOffset? expires, DateTimeOffset now) =>
        Observe(Certificate(plc), expires - now < PlcLinks.ExpiryWarning ? $"{Whose(plc)} certificate is valid only until {expires:yyyy-MM-dd}." : null);

    private static AlarmKind Certificate(string? plc) => Kind(
        plc is null ? "certificate" : $"certificate:{plc}", $"{Whose(plc)} certificate expires soon.",
        "Renew it and have the other side trust the new one, or the link will be refused.") with
    { Priority = AlarmPriority.Low };

    private static AlarmKind WrongKey(string section) =>
        Kind($"wrong-key:{section}", "A key of Journal, State, Notify or Logging is wrong.", "Control goes on without it. Mend it and restart Edge.");

    private static AlarmKind NotSent(string receiver) =>
        Kind($"notify-failed:{receiver}", "Alarms do not reach the webhook or the mail server.", "What was not delivered waits, and Edge keeps trying.");

    private static AlarmKind NotKept(string receiver) =>
        Kind($"notify-not-saved:{receiver}", "The queue of notifications cannot be read or written.", "Check the disk. New alarms are still sent, and the journal has them all.");

    private static string Whose(string? plc) => plc is null ? "Edge's" : $"PLC {plc}'s";

    private static AlarmKind Kind(string code, string cause, string action) => new(code, AlarmPriority.Medium, cause, action) { OffDelay = Minute };

    private static bool Grew(ref long seen, long count) => count > Interlocked.Exchange(ref seen, count);
}
