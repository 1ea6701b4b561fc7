namespace Edge.Simulator.Denitrification;

/// <summary>What enters the bed.</summary>
/// <param name="Velocity">Flow over the bed's area, m/h.</param>
/// <param name="Nitrate">gN/m³.</param>
/// <param name="Carbon">The dose after mixing, gCOD/m³.</param>
/// <param name="Nitrite">gN/m³.</param>
/// <param name="Oxygen">g/m³. It is used up at the inlet, and takes carbon with it.</param>
public readonly record struct FilterFeed(double Velocity, double Nitrate, double Carbon, double Nitrite = 0, double Oxygen = 0);

/// <summary>The water at one depth of the bed: gN/m³, gN/m³ and gCOD/m³.</summary>
public readonly record struct FilterWater(double Nitrate, double Nitrite, double Carbon);
