namespace Edge.Tests.Support;

/// <summary>Data and programs that are not the project's. A missing one skips the test, or fails it when CI=true.</summary>
internal static class Outside
{
    public static string Data(string relativePath) => Require(
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("EDGE_TEST_DATA") ?? Repository.File("../shared/data"), relativePath)),
        "Set EDGE_TEST_DATA to the folder that holds it (docs/development.md).");

    /// <summary>The value for NODE_PATH under which scripts find node-opcua.</summary>
    public static string NodeModules => Path.GetDirectoryName(Peer("node/node_modules/node-opcua"));

    public static string AsyncuaPython => Peer("asyncua/bin/python");

    public static string PymodbusPython => Peer("pymodbus/bin/python");

    public static string Influxd => Peer("influxdb/usr/bin/influxd");

    public static string VictoriaMetrics => Peer("victoria-metrics/usr/bin/victoria-metrics");

    public static string Program(string name) => Require(
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists) ?? Path.Combine("$PATH", name),
        "Run .ci/install-peers.");

    private static string Peer(string relativePath) => Require(Repository.File(Path.Combine(".peers", relativePath)), "Run .ci/install-peers.");

    private static string Require(string path, string remedy)
    {
        if (!Path.Exists(path))
        {
            var reason = $"{path} is missing. {remedy}";
            Assert.SkipWhen(Environment.GetEnvironmentVariable("CI") != "true", reason);
            Assert.Fail(reason);
        }

        return path;
    }
}
