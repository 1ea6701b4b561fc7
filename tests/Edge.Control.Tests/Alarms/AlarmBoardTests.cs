using Edge.Control.Alarms;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Alarms;

public class AlarmBoardTests
{
    private static readonly AlarmKind Leak = new("leak", AlarmPriority.Low, "It leaks.", "Mend it.") { OnDelay = TimeSpan.FromMinutes(2), OffDelay = TimeSpan.FromMinutes(3) };

    // In the condition, # is a minute in which it stands. In the outcome, + raises the alarm and - clears it.
    [Theory]
    [InlineData("##.##.##.", ".........")]
    [InlineData("####.....", "..+....-.")]
    [InlineData("###..#..#....", "..+.........-")]
    public void Delays_keep_an_alarm_from_chattering(string condition, string outcome) => Assert.Equal(outcome, Play(new AlarmBoard(), condition));

    [Fact]
    public void A_restored_board_goes_on_where_it_was()
    {
        AlarmBoard before = new(), after = new();
        Play(before, "####.");
        StateArchive.Restore(after, StateArchive.Save(before));

        Assert.Equal(Leak, Assert.Single(after.Active));
        Assert.Equal("..-", Play(after, "..."));
    }

    private static string Play(AlarmBoard board, string condition) => string.Concat(condition.Select(minute =>
    {
        if (minute == '#')
        {
            board.Observe(Leak);
        }

        board.Advance(TimeSpan.FromMinutes(1));
        return board.Changes is [var change] ? (change.Raised ? '+' : '-') : '.';
    }));
}
