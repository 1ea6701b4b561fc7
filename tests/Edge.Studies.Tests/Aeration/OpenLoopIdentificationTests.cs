using Edge.Estimators.Hammerstein;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Aeration;

public class OpenLoopIdentificationTests(ITestOutputHelper log)
{
    [Fact]
    public void The_single_tank_plant_gives_the_reference_record_up_to_its_noise()
    {
        var (table, plant) = (new NumberTable(Repository.Reference("hammerstein-identification.csv")), SingleTankPlant.Steady());
        var errors = table["do_setpoint"].Zip(table["nh4"], (setpoint, logged) =>
        {
            var error = plant.Ammonium - logged;
            plant.Advance(HammersteinStructure.Step, setpoint);
            return error;
        }).ToList();
        Assert.InRange(errors.RootMeanSquare(), 0.09, 0.11);
    }

    [Fact]
    public void Over_50_pairs_the_median_validation_fit_is_75_for_PEM_and_73_for_RPEM() => AssertMedians((_, _) => HammersteinStructure.ForOxygen(delay: 12));

    [Fact(Explicit = true)]
    public void The_same_holds_when_the_delay_is_found_from_each_record() => AssertMedians((record, method) => StructureSearch.Find(record, method));

    private void AssertMedians(Func<HammersteinRecord, FitMethod, HammersteinStructure> structure)
    {
        var pairs = Enumerable.Range(0, 100).Select(i => SingleTankPlant.Steady().StepTest(seed: (ulong)i + 1)).Chunk(2).ToList();
        foreach (var (method, least, most) in new[] { (FitMethod.Oe, 35, 60), (FitMethod.Pem, 75, 100), (FitMethod.Rpem, 73, 100) })
        {
            var fits = pairs.Select(pair => pair[1].Fit(method.Fit(pair[0], structure(pair[0], method)))).ToList();
            log.WriteLine($"{method}: median {fits.Median():0.0} % (aim: {least}), worst {fits.Min():0.0} %");
            Assert.InRange(fits.Median(), least, most);
        }
    }
}
