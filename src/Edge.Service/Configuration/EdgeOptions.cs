using System.ComponentModel;
using Edge.Control.Loops;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Service.Dashboard;
using Edge.Service.Notifying;

namespace Edge.Service.Configuration;

/// <summary>The <c>Edge</c> section.</summary>
internal sealed class EdgeOptions
{
    [Description("Holds the journal, the saved state and the certificates. Relative to the configuration file.")]
    public string DataDirectory { get; set; } = "data";

    [Description("The plant's time zone, by its IANA name, such as Europe/Paris. A tariff goes by it. The default is UTC.")]
    public string? TimeZone { get; set; }

    [Description("The operators' page, the JSON API, health and metrics.")]
    public DashboardOptions Dashboard { get; set; } = new();

    [Description("Where the journal is forwarded. Leave it out to keep the journal alone.")]
    public InfluxOptions? Influx { get; set; }

    [Description("Who is told of alarms. Leave it out, and they show only on the dashboard and in the log.")]
    public NotifyOptions? Notify { get; set; }

    [Description("How much history the local journal keeps.")]
    public JournalOptions Journal { get; set; } = new();

    [Description("What the loops have learned, kept across restarts.")]
    public StateOptions State { get; set; } = new();

    [Description("Edge's own OPC UA certificate. Without these keys it makes one at first start.")]
    public CertificateOptions Certificates { get; set; } = new();

    [Description("The OPC UA servers and Modbus devices, by a name of your choice.")]
    public Dictionary<string, PlcOptions> Plcs { get; set; } = [];

    [Description("The loops, by a name of your choice.")]
    public Dictionary<string, LoopOptions> Loops { get; set; } = [];
}

internal sealed class StateOptions
{
    [Description("How often each loop's state is saved. It is also saved when Edge stops.")]
    public TimeSpan SaveEvery { get; set; } = TimeSpan.FromMinutes(5);

    [Description("State that is older than this at start-up is set aside, and the loop starts afresh.")]
    public TimeSpan MaxAge { get; set; } = TimeSpan.FromDays(7);
}

internal sealed class CertificateOptions
{
    [Description("The site's certificate for Edge: DER, PEM, or PKCS#12 with its key.")]
    public string? CertificateFile { get; set; }

    [Description("The PEM key of that certificate.")]
    public string? PrivateKeyFile { get; set; }

    [Description("Set it in the environment, as Edge__Certificates__PrivateKeyPassword, or use PrivateKeyPasswordFile.")]
    public string? PrivateKeyPassword { get; set; }

    [Description("A file that holds the key's password.")]
    public string? PrivateKeyPasswordFile { get; set; }

    [Description("Edge's application URI. It must be the one in the certificate, which is the default.")]
    public string? ApplicationUri { get; set; }

    [Description("Thumbprints of trusted server certificates that are accepted outside their dates. Each use is logged.")]
    public List<string> AllowExpired { get; set; } = [];

    [Description("Accepts a server on the word of an authority whose revocation list is not in the store.")]
    public bool AllowMissingRevocationList { get; set; }
}
