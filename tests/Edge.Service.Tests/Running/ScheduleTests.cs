using Edge.Opc;
using Edge.Service.Links;
using Edge.Service.Running;

namespace Edge.Service.Tests.Running;

public class ScheduleTests
{
    [Fact]
    public void An_overrun_skips_to_the_latest_slot_and_counts_the_rest()
    {
        var schedule = new Schedule(TimeSpan.FromSeconds(1));
        double[] wakes = [0, 1.02, 5.7, 6];

        Assert.Equal([(0, 1), (0, 2), (3, 6), (0, 7)], wakes.Select(now => (schedule.Take(TimeSpan.FromSeconds(now)), schedule.Due.TotalSeconds)));
    }

    [Theory]
    [InlineData(OpcDataType.Int16, 32766, 32767, 0)]
    [InlineData(OpcDataType.Byte, 255, 0, 1)]
    [InlineData(OpcDataType.Boolean, 0, 1, 0)]
    [InlineData(OpcDataType.Float, 16_777_216, 0, 1)]
    [InlineData(OpcDataType.UInt32, 70_000, 70_001, 70_002)]
    public void The_heartbeat_goes_on_from_its_tag_and_wraps_within_its_type(OpcDataType type, double present, double next, double afterThat)
    {
        var heartbeat = new Heartbeat(OpcAddress.Parse("i=1"));
        heartbeat.Adopt(OpcAdapter.LargestCount(type), new(present));

        Assert.Equal((next, afterThat), (heartbeat.Next().Value, heartbeat.Next().Value));
    }
}
