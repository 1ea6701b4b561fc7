using System.ComponentModel;

namespace Edge.Host.Dashboard;

internal sealed class DashboardOptions
{
    [Description("Whether the page, the JSON API, health and metrics are served.")]
    public bool Enabled { get; set; } = true;

    [Description("Where they are served.")]
    public string Url { get; set; } = "http://127.0.0.1:5080";
}
