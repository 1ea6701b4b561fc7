using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Edge.Historian.Journal;

public sealed class JournalOptions
{
    [Description("Days of recorded time to keep. Records that InfluxDB has not accepted yet are kept longer.")]
    [Range(1, 36_500)]
    public int RetentionDays { get; set; } = 400;

    [Description("The size in megabytes above which the oldest records are deleted, sent or not.")]
    [Range(10, 10_000_000)]
    public int MaxMegabytes { get; set; } = 10_000;

    [Description("The memory in megabytes for records that wait for a slow or full disk.")]
    [Range(1, 16_000)]
    public int QueueMegabytes { get; set; } = 128;
}
