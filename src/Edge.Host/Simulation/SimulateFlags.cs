using System.CommandLine;
using System.Globalization;
using System.Net;
using Edge.Opc.Security;
using Edge.Service;
using Edge.Service.Recording;
using Edge.Simulator.Faults;
using Edge.Simulator.Influents;
using Edge.Simulator.Plant;
using Edge.Simulator.Serving;

namespace Edge.Host.Simulation;

/// <summary>The flags of <c>edge simulate</c> and <c>edge demo</c>, and their checks.</summary>
/// <param name="defaults">For the speed, the duration, the data directory and the start.</param>
/// <param name="startsNow">Whether the default start is the present minute instead.</param>
internal sealed class SimulateFlags(SimulatorOptions defaults, bool startsNow = false)
{
    private const string PasswordVariable = "EDGE_SIMULATOR_PASSWORD";
    private const double FastestPace = 100_000;
    private const double MostDays = 3650;

    private readonly Option<string> _port = Flag("--port", "N", "The TCP port, by default 4840. 0 takes a free one.");
    private readonly Option<string> _bind = Flag("--bind", "ADDRESS", "The IP address to listen on, by default 127.0.0.1.");
    private readonly Option<string> _security = Flag("--security", "POLICY", $"Offer only one of {string.Join(", ", Enum.GetNames<SecurityPolicy>())}. By default, all but None.");
    private readonly Option<bool> _trustedOnly = new("--trusted-only") { Description = "Refuse clients whose certificate is not trusted. The service's always is." };
    private readonly Option<string> _user = Flag("--user", "NAME", $"Demand this login, with the password in --password-file or {PasswordVariable}.");
    private readonly Option<string> _passwordFile = Flag("--password-file", "FILE", "A file whose first line is the user's password.");
    private readonly Option<string> _data = Flag("--data", "DIR", $"The service's data directory, by default {defaults.DataDirectory}.");
    private readonly Option<string> _speed = Flag("--speed", "X|max", $"Plant seconds for each real second, by default {defaults.Speed}. max runs in lockstep with the service.");
    private readonly Option<string> _start = Flag("--start", "TIME", $"Plant time at the start, like 2026-03-01T06:00Z. By default, {(startsNow ? "the present minute" : defaults.Plant.Start.ToString("u"))}.");
    private readonly Option<string> _days = Flag("--days", "N", $"Stop after this many days of plant time, by default {defaults.Duration?.TotalDays.ToString(CultureInfo.InvariantCulture) ?? "never"}.");
    private readonly Option<string> _samplePeriod = Flag("--sample-period", "TIME", "Edge's sample period, by default 60s. The watchdogs trip after three.");
    private readonly Option<string> _influent = Flag("--influent", "FILE", "An influent in BSM1's layout, in place of the built-in one.");
    private readonly Option<string> _seed = Flag("--seed", "N", "For probe noise and the built-in influent, by default 1.");
    private readonly Option<string> _scenario = Flag("--scenario", "FILE", "A JSON file of faults.");
    private readonly Option<string[]> _faults = new("--fault")
    {
        HelpName = "FAULT",
        Description = $"KIND[:TARGET][,at=2h][,for=30m][,size=X], as often as needed. Kinds: {string.Join(", ", FaultKind.All)}.",
    };

    public void AddPlantTo(Command command) => Array.ForEach<Option>([_days, _speed, _influent, _data, _seed, _start, _security, _faults, _scenario], command.Add);

    public void AddServerTo(Command command) => Array.ForEach<Option>([_port, _bind, _trustedOnly, _user, _passwordFile, _samplePeriod], command.Add);

    /// <exception cref="UsageException">With every problem of the call.</exception>
    public SimulatorOptions Read(ParseResult call, TimeProvider time)
    {
        var problems = new List<string>();
        var start = startsNow ? DateTimeOffset.FromUnixTimeSeconds(time.GetUtcNow().ToUnixTimeSeconds() / 60 * 60) : defaults.Plant.Start;
        var options = new SimulatorOptions
        {
            Port = Value(_port, 4840, text => ushort.TryParse(text, out var port) ? port : throw Wrong(text, "a port from 0 to 65535")),
            Address = Value(_bind, IPAddress.Loopback, ParseAddress),
            Security = Value<SecurityPolicy?>(_security, null, text => ParsePolicy(text)),
            TrustedOnly = call.GetValue(_trustedOnly),
            Login = Value<NetworkCredential?>(_user, null, user => new NetworkCredential(user, Password(call.GetValue(_passwordFile)))),
            DataDirectory = Value(_data, defaults.DataDirectory, text => text != "" && !File.Exists(text) ? text : throw Wrong(text, "a folder")),
            Speed = Value(_speed, defaults.Speed, text => text == "max" ? 0 : Number(text, 1, FastestPace, $"max, or a number from 1 to {FastestPace}")),
            Duration = Value(_days, defaults.Duration, text => TimeSpan.FromDays(Number(text, 1e-6, MostDays, $"a number above 0 and up to {MostDays}"))),
            Plant = new PlantOptions
            {
                Start = Value(_start, start, ParseStart),
                SamplePeriod = Value(_samplePeriod, TimeSpan.FromMinutes(1), ParsePeriod),
                Influent = Value<IInfluent?>(_influent, null, RecordedInfluent.Load),
                Seed = Value(_seed, 1UL, text => ulong.TryParse(text, out var seed) ? seed : throw Wrong(text, "a whole number, 0 or more")),
                Faults = [.. Value(_scenario, [], Scenario.Load), .. call.GetValue(_faults)!.Select(text => Try(_faults, text, null!, Fault.Parse))],
            },
        };
        if (options is { TrustedOnly: true, Security: SecurityPolicy.None })
        {
            problems.Add("--trusted-only: clients show no certificate under --security None. Remove one of the two.");
        }

        if (call.GetValue(_passwordFile) is not null && call.GetValue(_user) is null)
        {
            problems.Add("--password-file: add --user, to say whose password it is.");
        }

        return problems.Count == 0 ? options : throw new UsageException(problems);

        T Value<T>(Option<string> flag, T fallback, Func<string, T> parse) => call.GetValue(flag) is { } text ? Try(flag, text, fallback, parse) : fallback;

        T Try<T>(Option flag, string text, T fallback, Func<string, T> parse)
        {
            try
            {
                return parse(text);
            }
            catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
            {
                problems.Add($"{flag.Name}: {error.Message}");
                return fallback;
            }
        }
    }

    private static Option<string> Flag(string name, string argument, string description) => new(name) { HelpName = argument, Description = description };

    private static InvalidDataException Wrong(string text, string right) => new($"'{text}' will not do. Give {right}.");

    private static double Number(string text, double min, double max, string right) =>
        TypedNumber.TryParse(text, out var number) && number >= min && number <= max ? number : throw Wrong(text, right);

    private static IPAddress ParseAddress(string text) =>
        text == "localhost" ? IPAddress.Loopback : IPAddress.TryParse(text, out var address) ? address : throw Wrong(text, "an IP address of this computer, like 127.0.0.1");

    private static SecurityPolicy ParsePolicy(string text) => Enum.GetNames<SecurityPolicy>().Contains(text, StringComparer.OrdinalIgnoreCase)
        ? Enum.Parse<SecurityPolicy>(text, ignoreCase: true)
        : throw Wrong(text, $"one of {string.Join(", ", Enum.GetNames<SecurityPolicy>())}");

    private static TimeSpan ParsePeriod(string text) =>
        Durations.Parse(text) is { TotalSeconds: >= 0.1 and <= 3600 } period ? period : throw Wrong(text, "a time from 0.1s to 1h");

    private static DateTimeOffset ParseStart(string text) =>
        DateTimeOffset.TryParseExact(text, ["yyyy-MM-dd", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ssK"], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var start)
        && start.Year is > 1970 and < 3000
            ? start.ToUniversalTime()
            : throw Wrong(text, "a date and time after 1970, like 2026-01-05T06:00Z");

    private static string Password(string? file) =>
        (string.IsNullOrEmpty(file) ? Environment.GetEnvironmentVariable(PasswordVariable) : File.ReadLines(file).FirstOrDefault()) is { Length: > 0 } password
            ? password
            : throw new InvalidDataException($"there is no password. Put it in {PasswordVariable}, or on the first line of --password-file.");
}
