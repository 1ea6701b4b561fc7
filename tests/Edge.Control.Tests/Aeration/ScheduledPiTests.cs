using Edge.Control.Aeration;
using Edge.Control.Aeration.Hammerstein;

namespace Edge.Control.Tests.Aeration;

public class ScheduledPiTests
{
    [Fact]
    public void The_flat_top_of_the_table_is_raised_to_a_tenth_of_its_steepest_part() =>
        Assert.Equal([-4.5, -1.5, -0.5, 0, 0.35, 0.65, 0.95], Lane.Model.Structure.Grid.Select(oxygen => Math.Round(Schedule().Removal(oxygen), 10)));

    [Fact]
    public void Three_steps_of_unit_error_give_the_known_integrals_and_setpoints()
    {
        var pi = new LeakyPi(0.6, 0.5, 0.1);
        foreach (var (integral, setpoint) in new[] { (0.0052056, 2.925343), (0.0104058, 2.934010), (0.0156006, 2.942668) })
        {
            pi.Integrate(1, TimeSpan.FromMinutes(15));
            Assert.Equal(integral, pi.Output(0), 1e-7);
            Assert.Equal(setpoint, Schedule().Oxygen(pi.Output(1)), 1e-6);
        }
    }

    [Theory]
    [InlineData(0.6, 0.5, 0.3259)]
    [InlineData(0.6, 4, 0.0773)]
    [InlineData(1.5, 12, -0.8669)]
    [InlineData(3, 24, -2.2337)]
    public void The_Popov_margins_are_the_known_ones(double kp, double ki, double margin) => Assert.Equal(margin, new PopovTest(kp, ki, 0.1).Margin(Lane.Model), 1e-4);

    private static GainSchedule Schedule()
    {
        var schedule = new GainSchedule(Lane.Model.Structure.Grid);
        schedule.Adopt(Lane.Model);
        return schedule;
    }
}
