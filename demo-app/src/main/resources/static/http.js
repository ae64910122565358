/** A GET, or with a body a POST. Fails with the status as its message unless that is a success. */
export async function call(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, body && post);
  if (!response.ok) {
    throw new Error(response.status);
  }
  return response.json();
}
