namespace Edge.Estimators.MultiObserver;

/// <summary>The state x = (S, O, X) of the reduced ASM1 in g/m³, or a rate or a gain with the same three rows.</summary>
public readonly record struct TankState(double Substrate, double Oxygen, double Biomass)
{
    public static TankState operator +(TankState a, TankState b) => new(a.Substrate + b.Substrate, a.Oxygen + b.Oxygen, a.Biomass + b.Biomass);

    public static TankState operator -(TankState a, TankState b) => new(a.Substrate - b.Substrate, a.Oxygen - b.Oxygen, a.Biomass - b.Biomass);

    public static TankState operator *(double k, TankState a) => new(k * a.Substrate, k * a.Oxygen, k * a.Biomass);

    public TankState NotNegative() => new(Math.Max(Substrate, 0), Math.Max(Oxygen, 0), Math.Max(Biomass, 0));

    internal double[] ToArray() => [Substrate, Oxygen, Biomass];
}
