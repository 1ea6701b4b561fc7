namespace Edge.Simulator.ActivatedSludge;

/// <summary>A stream of water and what it carries.</summary>
/// <param name="Flow">m³/d.</param>
public readonly record struct Wastewater(double Flow, Liquor Liquor);
