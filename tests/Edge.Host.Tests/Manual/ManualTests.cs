using System.Text.RegularExpressions;

namespace Edge.Host.Tests.Manual;

public partial class ManualTests
{
    [Fact]
    public void The_list_of_commands_is_current() => AssertCurrent("docs/commands.md", CommandsPage.Text());

    [Fact]
    public void The_list_of_alarms_is_current() => AssertCurrent("docs/alarms.md", AlarmsPage.Text());

    [Fact]
    public void Every_file_that_makes_an_alarm_gives_it_to_the_list()
    {
        var makers = Directory.GetFiles(Repository.File("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}") && NamesAPriority().IsMatch(File.ReadAllText(file)))
            .Select(Path.GetFileNameWithoutExtension).ToList();

        Assert.InRange(makers.Count, 8, int.MaxValue);
        Assert.Empty(makers.Except(AlarmsPage.All.Select(alarm => alarm.Home.Name).Append("AlarmBoard")));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var broken =
            from page in Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories).Append(Repository.File("README.md"))
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)
            where !Path.Exists(target) || (link.Groups[2].Success && !File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Groups[2].Value))
            select $"{Path.GetRelativePath(Repository.Root, page)}: {link.Value}";
        Assert.Empty(broken);
    }

    private static string Anchor(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-')).Replace(' ', '-');

    private static void AssertCurrent(string page, string text)
    {
        if (Environment.GetEnvironmentVariable("EDGE_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Repository.File(page), text);
        }

        Assert.True(File.ReadAllText(Repository.File(page)) == text, $"{page} is out of date. Run this test with EDGE_UPDATE_DOCS=1.");
    }

    [GeneratedRegex(@""",\s+AlarmPriority\.\w+,|new AlarmKind\(")]
    private static partial Regex NamesAPriority();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)")]
    private static partial Regex Link();
}
