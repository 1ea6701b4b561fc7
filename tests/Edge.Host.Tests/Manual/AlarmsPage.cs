using System.Reflection;
using System.Text;
using Edge.Control.Alarms;
using Edge.Service.Running;

namespace Edge.Host.Tests.Manual;

/// <summary>Writes docs/alarms.md from every static <see cref="AlarmKind"/>, and from the <c>Examples</c> of those that are built at run time.</summary>
internal static class AlarmsPage
{
    private const BindingFlags Static = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly (string Title, string[] Folders)[] Sections =
    [
        ("Every loop", ["Supervision", "Signals", "Guard", "Probes", "Trials"]), ("Aeration", ["Aeration", "Lane"]), ("Methanol", ["Methanol"]),
        ("Intermittent", ["Intermittent"]), ("Nitrifier", ["Nitrifier"]), ("Biomass", ["Biomass"]),
    ];

    public static IReadOnlyList<(Type Home, AlarmKind Kind)> All { get; } =
    [
        .. new[] { typeof(AlarmKind).Assembly, typeof(PlcWorker).Assembly }.SelectMany(assembly => assembly.GetTypes()).Where(type => !type.ContainsGenericParameters)
            .OrderBy(type => type.FullName, StringComparer.Ordinal).SelectMany(type => Of(type).Select(kind => (type, kind))),
    ];

    public static string Text()
    {
        var page = new StringBuilder("""
            # Alarms

            Generated from the code. **High**: act now. **Medium**: control goes on, less well. **Low**: see to it within days.
            A word in capitals stands for a name from the configuration.

            """);
        var sections = All.ToLookup(alarm => Sections.FirstOrDefault(section => alarm.Home.Assembly == typeof(AlarmKind).Assembly && section.Folders.Contains(alarm.Home.Namespace.Split('.')[2])).Title);
        foreach (var title in Sections.Select(section => section.Title).Append(null))
        {
            page.Append($"\n## {title ?? "PLCs and the service"}\n\n");
            foreach (var alarm in sections[title].Select(alarm => alarm.Kind).GroupBy(kind => kind.Code).OrderBy(kinds => kinds.Key, StringComparer.Ordinal))
            {
                var (priorities, first) = (string.Join('/', alarm.Select(kind => kind.Priority).Distinct().Order()), alarm.First());
                page.Append($"- **`{alarm.Key}`**, {priorities}. {first.Cause} *{first.Action}*\n");
            }
        }

        return page.ToString();
    }

    private static IEnumerable<AlarmKind> Of(Type type) => type.GetProperty("Examples", Static)?.GetValue(null) is IEnumerable<AlarmKind> examples
        ? examples.Concat(Fields(type))
        : Fields(type);

    private static IEnumerable<AlarmKind> Fields(Type type) => type.GetFields(Static).Where(field => field.FieldType == typeof(AlarmKind)).Select(field => (AlarmKind)field.GetValue(null));
}
