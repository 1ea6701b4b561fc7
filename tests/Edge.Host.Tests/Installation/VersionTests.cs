namespace Edge.Host.Tests.Installation;

public class VersionTests
{
    [Fact]
    public async Task The_version_ends_in_the_commit_wherever_the_sources_know_it()
    {
        using var folder = new ScratchFolder();
        using var edge = new EdgeProcess(folder.Path, [], "--version");

        var call = await edge.EndAsync();

        var commit = Path.Exists(Repository.File(".git")) ? @"\+[0-9a-f]{40}" : @"(\+[0-9a-f]{40})?";
        Assert.Matches($@"^\d+\.\d+\.\d+{commit}$", call.Output.Trim());
    }
}
