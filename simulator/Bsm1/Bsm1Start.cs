using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Bsm1;

/// <summary>
/// Starting points for the plant. The two steady ones are where <see cref="Seeded"/> ends after 200 days of constant
/// influent. They are stored to save that run, and a test repeats it.
/// </summary>
public static class Bsm1Start
{
    /// <summary>Freshly seeded with sludge and far from steady, with the open-loop handles.</summary>
    public static Bsm1Plant Seeded()
    {
        var sludge = new Liquor(SI: 30, SS: 5, XI: 600, XS: 50, XBH: 1300, XBA: 80, XP: 200, SO: 1, SNO: 5, SNH: 5, SND: 1, XND: 3, SALK: 5);
        return new Bsm1Plant([sludge, sludge, sludge, sludge, sludge], [10, 10, 20, 40, 200, 200, 200, 200, 200, 3000]);
    }

    /// <summary>Steady with the open-loop handles.</summary>
    public static Bsm1Plant OpenLoop() => new(
        [
            new(30, 2.80821, 1149.13, 82.1349, 2551.77, 148.389, 448.852, 0.00429844, 5.36994, 7.91788, 1.21664, 5.28489, 4.92771),
            new(30, 1.45879, 1149.13, 76.3862, 2553.39, 148.309, 449.523, 6.31319e-05, 3.66197, 8.34441, 0.882065, 5.02909, 5.08017),
            new(30, 1.14954, 1149.13, 64.8549, 2557.13, 148.941, 450.418, 1.71838, 6.54088, 5.54795, 0.828887, 4.39243, 4.67479),
            new(30, 0.995324, 1149.13, 55.694, 2559.18, 149.527, 451.315, 2.42888, 9.299, 2.96739, 0.766787, 3.87901, 4.29346),
            new(30, 0.889493, 1149.13, 49.3056, 2559.34, 149.797, 452.211, 0.490944, 10.4152, 1.73333, 0.68828, 3.52718, 4.12558),
        ],
        [12.4969, 18.1132, 29.5402, 68.9781, 356.075, 356.075, 356.075, 356.075, 356.075, 6393.98]);

    /// <summary>Steady under both loops of <see cref="DefaultControl"/>, with the handles where they leave them.</summary>
    public static Bsm1Plant Controlled()
    {
        var plant = new Bsm1Plant(
            [
                new(30, 3.24394, 1149.17, 98.6029, 2552.11, 151.672, 446.925, 0.00769642, 3.51326, 11.8312, 1.36209, 6.17753, 5.33985),
                new(30, 1.67067, 1149.17, 91.7032, 2552.37, 151.53, 448.084, 6.02713e-05, 1, 12.5482, 0.788988, 5.9537, 5.57058),
                new(30, 1.21951, 1149.17, 69.6594, 2560.2, 152.687, 449.634, 1.63503, 6.2289, 7.31966, 0.830701, 4.71314, 4.82363),
                new(30, 0.973258, 1149.17, 54.4484, 2563.31, 153.711, 451.185, 2.47452, 11.0693, 2.78254, 0.752764, 3.8403, 4.1538),
                new(30, 0.808008, 1149.17, 44.4828, 2562.85, 154.163, 452.737, 2, 13.5243, 0.671927, 0.664498, 3.26046, 3.82769),
            ],
            [12.5016, 18.1183, 29.548, 69.0015, 356.282, 356.282, 356.282, 356.282, 356.282, 6399.3]);
        plant.Handles.SetKla(5, 131.651);
        plant.Handles.InternalRecycle = 16485.6;
        return plant;
    }
}
