using System.Collections;
using Edge.Opc;
using Edge.Opc.Security;
using NodaTime;

namespace Edge.Service.Configuration;

/// <summary>A configuration whose loops and PLCs are sound: paths made full, secrets fetched, units expanded. Its <see cref="Extras"/> need not be.</summary>
internal sealed class EdgeConfiguration
{
    public const string DefaultFile = "appsettings.json";

    private static readonly string[] TopKeys = ["Edge", "Logging", "$schema"];

    private EdgeConfiguration(string source, string? file, Setting root, bool connects)
    {
        (Source, File) = (source, file);
        var problems = new ProblemList(source);
        foreach (var stray in root.Children.Where(key => !TopKeys.Contains(key.Name, StringComparer.OrdinalIgnoreCase)))
        {
            problems.Add(stray, "is not a known key. All of Edge's keys stand inside \"Edge\": { }.");
        }

        DropStraySecrets(root["Edge"], "Token", "Influx");
        DropStraySecrets(root["Edge"], "Password", "Influx");
        DropStraySecrets(root["Edge"]?["Plcs"], "Password");
        DropStraySecrets(root["Edge"]?["Notify"], "Password", "Mail");
        var folder = Path.GetDirectoryName(file) ?? Environment.CurrentDirectory;
        Extras = new Extras(Options, root, source, folder);
        new StrictBinder(problems).Bind(Options, root.At("Edge"));
        var files = new NamedFiles(folder, problems);
        ResolveFiles(files);
        foreach (var (name, plc) in Options.Plcs)
        {
            ModbusRules.CheckForeignKeys(root.At("Edge:Plcs")[name]!, plc, problems);
            CheckPlc($"Edge:Plcs:{name}", plc, files, problems);
        }

        ShareTimeZone(problems);
        var reader = new LoopReader(Options.Plcs, connects, files, problems);
        Loops = [.. Options.Loops.SelectMany(loop => reader.Read(loop.Key, loop.Value))];
        NodeRules.CheckRunning(Loops, Options.Plcs, problems);
        foreach (var (name, plc) in Options.Plcs.Where(plc => plc.Value.IsModbus))
        {
            ModbusRules.CheckOverlaps(Loops, name, plc, problems);
        }

        problems.ThrowIfAny();
    }

    /// <summary>The annotated sample that is built into the program. It is set up for the simulator.</summary>
    public static string BuiltIn
    {
        get
        {
            using var text = new StreamReader(typeof(EdgeConfiguration).Assembly.GetManifestResourceStream(DefaultFile)!);
            return text.ReadToEnd();
        }
    }

    /// <summary>What to call it in messages.</summary>
    public string Source { get; }

    /// <summary>Null for the built-in one.</summary>
    public string? File { get; }

    public EdgeOptions Options { get; } = new();

    public IReadOnlyList<ConfiguredLoop> Loops { get; }

    public Extras Extras { get; }

    public IReadOnlyList<KeyValuePair<string, string?>> Logging => Extras.Logging;

    /// <param name="file">Null takes appsettings.json from the current folder, or else the built-in one. Files are never layered.</param>
    /// <param name="connects">Whether the loops will run against their PLCs, and so need their nodes.</param>
    /// <exception cref="UsageException">With every problem that was found.</exception>
    public static EdgeConfiguration Load(string? file, bool connects = false)
    {
        var path = file ?? (System.IO.File.Exists(DefaultFile) ? DefaultFile : null);
        if (path is null)
        {
            return LoadBuiltIn();
        }

        return System.IO.File.Exists(path)
            ? Parse(NamedFiles.ReadText(path), path, connects, EnvironmentVariables())
            : throw new UsageException($"There is no configuration file '{path}'. Run edge init to write one.");
    }

    public static EdgeConfiguration LoadBuiltIn() => Parse(BuiltIn, null, connects: true, EnvironmentVariables());

    /// <param name="json">The text.</param>
    /// <param name="file">Where it came from, for messages and relative paths; null for the current folder.</param>
    /// <param name="connects">Whether the loops need their nodes.</param>
    /// <param name="environment">Variables that override it.</param>
    public static EdgeConfiguration Parse(string json, string? file = null, bool connects = false, IEnumerable<KeyValuePair<string, string>>? environment = null)
    {
        var source = file ?? "the built-in configuration";
        return new EdgeConfiguration(source, file is null ? null : Path.GetFullPath(file), Setting.Parse(source, json, environment ?? []), connects);
    }

    /// <exception cref="UsageException">There is no such loop.</exception>
    public ConfiguredLoop Loop(string name) =>
        Loops.FirstOrDefault(loop => loop.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"{Source} has no loop '{name}'. {Suggestion.For(name, Loops.Select(loop => loop.Name))}");

    /// <summary>The command that trusts a certificate in this configuration's store.</summary>
    public string TrustCommand(string certificate) => $"edge certificates trust \"{certificate}\"{(File is null ? "" : $" --config \"{File}\"")}";

    public CertificateStore OpenCertificates(TimeProvider time) => new(
        Path.Combine(Options.DataDirectory, "pki"),
        new CertificateStoreOptions
        {
            ApplicationUri = Options.Certificates.ApplicationUri,
            CertificateFile = Options.Certificates.CertificateFile,
            PrivateKeyFile = Options.Certificates.PrivateKeyFile,
            PrivateKeyPassword = Options.Certificates.PrivateKeyPassword,
            AllowExpired = Options.Certificates.AllowExpired,
            AllowMissingRevocationList = Options.Certificates.AllowMissingRevocationList,
        },
        time);

    public static IEnumerable<KeyValuePair<string, string>> EnvironmentVariables() =>
        Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().Select(entry => KeyValuePair.Create((string)entry.Key, (string?)entry.Value ?? ""));

    /// <summary>A secret in the environment is no reason to refuse a file that has no use for it.</summary>
    private static void DropStraySecrets(Setting? parent, string secret, string? section = null)
    {
        bool IsStray(Setting child) => (section is null || child == parent![section]) && child.Value is null
            && child.Children is [{ FromEnvironment: true } key] && key == child[secret];
        parent?.Children.Where(IsStray).ToList().ForEach(parent.Remove);
    }

    private static void CheckPlc(string section, PlcOptions plc, NamedFiles files, ProblemList problems)
    {
        plc.Password = files.Secret($"{section}:PasswordFile", plc.PasswordFile, plc.Password);
        if (plc.Endpoint is null)
        {
            problems.Add($"{section}:Endpoint", "is missing. Set it to the server's address, such as opc.tcp://127.0.0.1:4840.");
        }
        else if (!plc.IsModbus && !EndpointUrl.TryParse(plc.Endpoint, out _, out var problem))
        {
            problems.Add($"{section}:Endpoint", $"is no OPC UA address. {problem} A Modbus device's begins with modbus://.");
        }

        var running = plc.Running is null ? [] : NodeRules.AddressProblems(plc.RunningNode, plc, connects: true);
        foreach (var (key, wrong) in running.Concat(plc.IsModbus ? ModbusRules.Problems(plc) : []))
        {
            problems.Add($"{section}:{key}", wrong);
        }

        if (plc.Timeout < TimeSpan.FromMilliseconds(100) || plc.Timeout > TimeSpan.FromMinutes(10))
        {
            problems.Add($"{section}:Timeout", $"is {plc.Timeout}. Set it between 00:00:00.1 and 00:10:00.");
        }

        if (plc.Security != SecurityPolicy.None && plc.SecurityMode == SecurityMode.None)
        {
            problems.Add($"{section}:SecurityMode", $"is None, which {plc.Security} does not allow. Use Sign or SignAndEncrypt, or set Security to None.");
        }
    }

    private void ShareTimeZone(ProblemList problems)
    {
        if (Options.TimeZone is { } zone && DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone) is null)
        {
            problems.Add("Edge:TimeZone", $"is '{zone}', which is no time zone. Give its IANA name, such as Europe/Paris or America/Denver.");
            return;
        }

        foreach (var loop in Options.Loops.Values)
        {
            loop.TimeZone = Options.TimeZone;
        }
    }

    private void ResolveFiles(NamedFiles files)
    {
        var own = Options.Certificates;
        Options.DataDirectory = files.Resolve("Edge:DataDirectory", Options.DataDirectory) ?? "";
        own.CertificateFile = files.Resolve("Edge:Certificates:CertificateFile", own.CertificateFile);
        own.PrivateKeyFile = files.Resolve("Edge:Certificates:PrivateKeyFile", own.PrivateKeyFile);
        own.PrivateKeyPassword = files.Secret("Edge:Certificates:PrivateKeyPasswordFile", own.PrivateKeyPasswordFile, own.PrivateKeyPassword);
    }
}
