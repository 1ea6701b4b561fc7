using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Client.Subscribing;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Client;

public class ScaleTests
{
    [Fact]
    public async Task Sixty_thousand_items_are_monitored_and_fifteen_thousand_written_in_one_call()
    {
        await using var rig = new Rig();
        var nodes = Array.ConvertAll(rig.AddVariables(60_000), variable => variable.Address);
        var link = await rig.ConnectAsync();
        var tags = link.Subscribe(nodes, TimeSpan.FromMilliseconds(100));
        await tags.WaitUntilLiveAsync(default).WaitAsync(2 * Rig.Patient);

        var statuses = await link.WriteAsync([.. nodes.Take(15_000).Select((node, i) => new TagWrite(node, -i))], default);
        await tags.Shows(-14_999, index: 14_999);

        var snapshot = new TagValue[nodes.Length];
        tags.CopyTo(snapshot);
        Assert.Equal(StatusCode.Good, Assert.Single(statuses.Distinct()));
        Assert.Equal(Enumerable.Range(0, 60_000).Select(i => (double)(i < 15_000 ? -i : i)), snapshot.Select(tag => tag.Value));
    }

    [Fact]
    public void A_numeric_notification_allocates_nothing()
    {
        const int Items = 10_000;
        var table = new TagTable([.. Enumerable.Repeat(NodeAddress.Objects, Items)], TimeSpan.Zero);
        var stage = new ChangeStage(table);
        var (first, second) = (Message(1), Message(2));
        Take(first);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Take(second);

        // The smallest object takes 24 bytes, so this is a handful for the whole message.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
        Assert.Equal(2, table[Items - 1].Value);

        void Take(NotificationMessage message)
        {
            stage.Add(message);
            stage.Commit(more: false);
        }

        static NotificationMessage Message(double value) => new(1, default, [ExtensionObject.From(new DataChangeNotification(
            [.. Enumerable.Range(1, Items).Select(handle => new ItemNotification((uint)handle, new(Variant.Of(OpcDataType.Float, value), SourceTime: new(1))))]))]);
    }
}
