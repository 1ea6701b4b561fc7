using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;

namespace Edge.Studies.Bsm1;

/// <summary>The plant's true state at one moment, as the benchmark scores it. No controller sees this.</summary>
/// <param name="Day">Since the start of the influent.</param>
/// <param name="Effluent">In m³/d and g/m³.</param>
/// <param name="Oxygen">In each tank, g/m³.</param>
/// <param name="Aeration">kWh/d.</param>
/// <param name="Pumping">kWh/d.</param>
/// <param name="Mixing">kWh/d.</param>
/// <param name="WastedSolids">g/d.</param>
/// <param name="InControl">False while Edge's loop had handed the plant back.</param>
internal sealed record PlantSample(double Day, Wastewater Effluent, double[] Oxygen, double Aeration, double Pumping, double Mixing, double WastedSolids, bool InControl)
{
    private static readonly int[] Tanks = [.. Enumerable.Range(1, Bsm1Plant.Tanks)];
    private static readonly Asm1Parameters Model = new();

    public double Ammonium => Water.SNH;

    public double TotalNitrogen => NitrogenOf(Water);

    public double Bod => 0.25 * (Water.SS + Water.XS + ((1 - Model.FP) * (Water.XBH + Water.XBA)));

    /// <summary>(2·TSS + COD + 30·TKN + 10·NO + 2·BOD₅)·Q, in kg of pollution units a day.</summary>
    public double Pollution => ((2 * Water.Tss) + Water.Cod + (30 * Kjeldahl(Water)) + (10 * Water.SNO) + (2 * Bod)) * Effluent.Flow / 1000;

    private Liquor Water => Effluent.Liquor;

    /// <summary>Total nitrogen, g/m³.</summary>
    public static double NitrogenOf(in Liquor water) => Kjeldahl(water) + water.SNO;

    /// <summary>kWh/d.</summary>
    public static double AerationOf(Bsm1Plant plant)
    {
        var transfer = 0.0;
        foreach (var tank in Tanks)
        {
            transfer += plant.TankVolume(tank) * plant.Handles.Kla(tank);
        }

        return transfer * 8 / 1800;
    }

    /// <summary>kWh/d.</summary>
    public static double AerationOf(Bsm1Plant plant, int tank) => plant.TankVolume(tank) * plant.Handles.Kla(tank) * 8 / 1800;

    /// <summary>kWh/d.</summary>
    public static double PumpingOf(Bsm1Handles handles) => (0.004 * handles.InternalRecycle) + (0.008 * handles.ReturnSludge) + (0.05 * handles.WasteSludge);

    public static PlantSample Of(Bsm1Plant plant, bool inControl)
    {
        var handles = plant.Handles;
        return new PlantSample(
            plant.Time.TotalDays,
            plant.Effluent,
            [.. Tanks.Select(tank => plant.Tank(tank).SO)],
            Aeration: AerationOf(plant),
            Pumping: PumpingOf(handles),
            Mixing: Tanks.Where(tank => handles.Kla(tank) < 20).Sum(plant.TankVolume) * 0.005 * 24,
            WastedSolids: handles.WasteSludge * plant.Underflow.Liquor.Tss,
            inControl);
    }

    private static double Kjeldahl(in Liquor water) => water.SNH + water.SND + water.XND + (Model.IXB * (water.XBH + water.XBA)) + (Model.IXP * (water.XI + water.XP));
}
